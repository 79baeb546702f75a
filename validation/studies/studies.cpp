#include "validation/studies/studies.hpp"

namespace sphi::validation {

const std::vector<StudyEntry>& all_studies() {
  static const std::vector<StudyEntry> studies{
      {"sound-wave", "Sound wave", study_sound_wave},
      {"taylor-green", "Taylor–Green vortices", study_taylor_green},
      {"taylor-green-forced", "Forced Taylor–Green vortices", study_forced_taylor_green},
      {"isentropic-vortex", "Advected isentropic vortex", study_isentropic_vortex},
      {"abc-flow-forced", "Forced ABC flow in 3D", study_forced_abc_flow},
      {"poiseuille", "Start-up Poiseuille flow", study_poiseuille},
      {"couette", "Start-up Couette flow", study_couette},
      {"disc-forced", "Manufactured flow in a disc", study_forced_disc},
      {"ball-forced", "Manufactured flow in a ball", study_forced_ball},
      {"taylor-couette", "Taylor–Couette flow", study_taylor_couette},
      {"poiseuille-tilted", "Poiseuille flow, straight and tilted", study_tilted_channel},
      {"round-tank", "Rigid rotation in a round tank", study_round_tank},
      {"wall-stability", "Walls at every cell Reynolds number", study_wall_stability},
      {"stokes-cylinders", "Stokes drag of an array of cylinders", study_stokes_cylinders},
      {"stokes-spheres", "Stokes drag of an array of spheres", study_stokes_spheres},
      {"dipole-wall", "A dipole against a wall, Re = 625", study_dipole_wall},
      {"hydrostatic-tank", "Hydrostatic tank", study_hydrostatic_tank},
      {"oscillating-drop", "Oscillating drop", study_oscillating_drop},
      {"still-water", "Still water on a slope, in a wedge and in a bowl", study_still_water},
      {"standing-wave", "Viscous standing wave", study_standing_wave},
      {"spinning-drop", "Spinning drop", study_spinning_drop},
      {"colliding-blocks", "Colliding blocks", study_colliding_blocks},
      {"falling-sheet", "A sheet under a roof", study_falling_sheet},
      {"shaken-tank", "Shaken tank", study_shaken_tank},
      {"violent-sloshing", "Violent sloshing", study_violent_sloshing},
      {"long-run", "Forced Taylor–Green at Re = 1e6", study_long_run},
      {"shear-layer", "Double shear layer", study_shear_layer},
      {"dispersion", "Dispersion of sound", study_dispersion},
      {"cavity-100", "Lid-driven cavity, Re = 100", study_cavity_100},
      {"cavity-1000", "Lid-driven cavity, Re = 1000", study_cavity_1000},
      {"dam-break-front", "Dam break: the surge front", study_dam_break_front},
      {"dam-break-pressure", "Dam break: pressure on the far wall", study_dam_break_pressure},
      {"dam-break-3d", "Dam break against a box in 3D", study_dam_break_3d},
      {"dam-break-impact", "Dam break against a box: the first impact", study_dam_break_impact},
      {"taylor-green-3d-400", "Taylor–Green vortex in 3D, Re = 400", study_taylor_green_3d_400},
      {"taylor-green-3d-1600", "Taylor–Green vortex in 3D, Re = 1600", study_taylor_green_3d_1600},
      {"remeshed-taylor-green", "Forced Taylor–Green vortices, remeshed",
       study_remeshed_taylor_green},
      {"remeshed-isentropic-vortex", "Advected isentropic vortex, remeshed",
       study_remeshed_isentropic_vortex},
      {"remeshed-abc-flow", "Forced ABC flow, remeshed", study_remeshed_abc_flow},
      {"remeshed-walls", "Curved walls, remeshed", study_remeshed_walls},
      {"remeshed-shear-layer", "Double shear layer, remeshed", study_remeshed_shear_layer},
      {"remeshed-taylor-green-3d-400", "Taylor–Green vortex in 3D, Re = 400, remeshed",
       study_remeshed_taylor_green_3d_400},
      {"remeshed-taylor-green-3d-1600", "Taylor–Green vortex in 3D, Re = 1600, remeshed",
       study_remeshed_taylor_green_3d_1600},
  };
  return studies;
}

}  // namespace sphi::validation
