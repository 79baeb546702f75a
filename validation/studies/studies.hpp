#pragma once

#include "validation/study.hpp"

namespace sphi::validation {

struct StudyEntry {
  std::string name, title;
  void (*run)(Study&);
};

/// Every study, in the order of the report.
const std::vector<StudyEntry>& all_studies();

void study_sound_wave(Study& study);
void study_taylor_green(Study& study);
void study_forced_taylor_green(Study& study);
void study_isentropic_vortex(Study& study);
void study_forced_abc_flow(Study& study);
void study_long_run(Study& study);
void study_poiseuille(Study& study);
void study_couette(Study& study);
void study_forced_disc(Study& study);
void study_forced_ball(Study& study);
void study_taylor_couette(Study& study);
void study_tilted_channel(Study& study);
void study_round_tank(Study& study);
void study_wall_stability(Study& study);
void study_stokes_cylinders(Study& study);
void study_stokes_spheres(Study& study);
void study_dipole_wall(Study& study);
void study_hydrostatic_tank(Study& study);
void study_oscillating_drop(Study& study);
void study_still_water(Study& study);
void study_standing_wave(Study& study);
void study_spinning_drop(Study& study);
void study_colliding_blocks(Study& study);
void study_falling_sheet(Study& study);
void study_shaken_tank(Study& study);
void study_violent_sloshing(Study& study);
void study_shear_layer(Study& study);
void study_dispersion(Study& study);
void study_cavity_100(Study& study);
void study_cavity_1000(Study& study);
void study_dam_break_front(Study& study);
void study_dam_break_pressure(Study& study);
void study_dam_break_3d(Study& study);
void study_dam_break_impact(Study& study);
void study_taylor_green_3d_400(Study& study);
void study_taylor_green_3d_1600(Study& study);
void study_wall_forces(Study& study);
void study_open_poiseuille(Study& study);
void study_sound_pulse(Study& study);
void study_steady_cylinder(Study& study);
void study_shedding_cylinder(Study& study);
void study_moving_square(Study& study);
void study_rolling_tank(Study& study);
void study_wave_flume(Study& study);
void study_remeshed_taylor_green(Study& study);
void study_remeshed_isentropic_vortex(Study& study);
void study_remeshed_abc_flow(Study& study);
void study_remeshed_walls(Study& study);
void study_remeshed_shear_layer(Study& study);
void study_remeshed_taylor_green_3d_400(Study& study);
void study_remeshed_taylor_green_3d_1600(Study& study);

}  // namespace sphi::validation
