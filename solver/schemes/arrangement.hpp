// Finds the HeldSurface from a particle's neighbours, fluid and ghosts.
#pragma once

#include "solver/schemes/near_walls.hpp"
#include "solver/schemes/scheme.hpp"
#include "solver/schemes/shifting.hpp"
#include "solver/schemes/surface_geometry.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Wendland's C2 kernel, unscaled. Its sum tells how densely particles are packed.
inline Real packing_kernel(Real r_over_radius) {
  const Real q = min(r_over_radius, 1.0);
  const Real s = (1.0 - q) * (1.0 - q);
  return s * s * (1.0 + 4.0 * q);
}

/// Sums over the ghosts near a particle. Each counts as the face that it lies under, with the
/// normal n_j, the particle's height y_j above it, and the weight c_j = −V_j n_j·∇W.
template <int D>
struct WallSums {
  Vec<D> inwards;   ///< −Σ c_j n_j
  Real speed;       ///< −Σ c_j n_j·u_wall
  Mat<D> moment;    ///< Σ 2 y_j c_j n_j ⊗ n_j
  Real gap;         ///< the least y_j among the faces straight below; `far` without any
  Vec<D> normal;    ///< of that face
  Real face_speed;  ///< along that normal

  static double far(double dx) { return 10 * dx; }
  static WallSums none(double dx) { return {{}, 0.0, {}, far(dx), {}, 0.0}; }

  /// Only the lanes that are `near` a wall count the pair.
  void add(const Pair<D>& pair, Mask near, const Records& faces, double dx) {
    auto face = load<FaceColumns(D).count>(faces, pair.slots);
    Vec<D> n = slice<D>(face, FaceColumns::normal);
    const Real along = dot(n, pair.x_ij);
    const Real y = along - face[FaceColumns::depth];
    const Real c = select(near, max(-pair.F * along, 0.0), 0.0);
    inwards += -c * n;
    speed -= c * face[FaceColumns::speed];
    moment += outer((2.0 * max(y, 0.0) * c) * n, n);

    const Real within_column = 0.64 * dx * dx - (pair.r * pair.r - along * along);
    const Real height = select(min(min(within_column, c), y + dx / 2) > 0.0, y, far(dx));
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) normal[a] = select(height < gap, n[a], normal[a]);
    face_speed = select(height < gap, face[FaceColumns::speed], face_speed);
    gap = min(gap, height);
  }
};

/// Over the fluid, but for `push` and `packing`.
template <int D>
struct FluidSums {
  Mat<D> M, grad_u;
  Vec<D> to_fluid, L_u, push;
  Vec<D> apart;  ///< Σ (0.75 Δx − r)⁺ x_ij/r
  Real packing;
  Real squares;  ///< of the differences of u, weighted as in M; only without walls
};

template <int D>
struct Arrangement {
  FluidSums<D> fluid;
  WallSums<D> walls;
  Mat<D> B;
};

template <int D>
class ArrangementFinder {
 public:
  ArrangementFinder(const Discretization& setup, HeldSurface<D>& surface)
      : setup_(setup),
        surface_(surface),
        dx_(setup.domain.spacing),
        inverse_radius_(1 / setup.packing_radius()) {
    for_each_offset(D, 3, [&](const Point& k) {
      full_packing_ +=
          std::pow(dx_, D) * to_array(packing_kernel(dx_ * solver::norm(k) * inverse_radius_))[0];
    });
  }

  void prepare(const Slots& slots, const Ghosts& ghosts) {
    surface_.W.prepare(slots);
    surface_.geometry.resize(slots);
    surface_.corrections.resize(slots.size(), CorrectionRow<D>::columns);
    surface_.from_air.resize(slots.size(), D);
    surface_.is_fluid.resize(slots.size(), 1);
    faces_.resize(setup_.has_walls ? slots.size() : 0, FaceColumns(D).count);
    parallel_ranges(slots.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t slot = begin; slot < end; ++slot)
        *surface_.is_fluid.row(slot) = slots.is_ghost(slot) ? 0 : 1;
      if (setup_.has_walls) std::fill(faces_.row(begin), faces_.row(end), 0.0);
    });
    ghosts.fill_faces(slots, faces_);
  }

  /// Also writes the group's part of the HeldSurface.
  Arrangement<D> hold(const Group& group, const Ghosts& ghosts, const Held& held) {
    prefetch(surface_.geometry[group]);
    auto walls = WallSums<D>::none(dx_);
    FluidSums<D> sum = sums(group, near_boundary(group, ghosts), walls);
    Mat<D> M = sum.M + walls.moment;
    Mat<D> B = faded_inverse(M, 0.3);
    group.store(CorrectionRow<D>::of(B), surface_.corrections);
    const Real across = 2.0 * dot(walls.inwards, B * walls.inwards) /
                        max(dot(walls.inwards, walls.inwards), 1e-300);

    // B would raise the frequency of sound at a surface. Softer particles there keep the step
    // long, and spread the impact of each one over several steps.
    constexpr double guard = 0.02;
    Mat<D> excess = (1 + guard) * inverse(M + guard * identity<D>()) - identity<D>();
    const Real size = 1.0 + 3.0 * sqrt(double_dot(excess, excess));

    const Real too_near = max(0.3 * dx_ - walls.gap, 0.0);
    Vec<D> b{load<D>(held.body_force, group.particles.data())};
    group.store((sum.to_fluid + walls.inwards).entries, surface_.from_air);
    Vec<D> from_air = (10 * dx_) * (sum.to_fluid + walls.inwards);  // about 5 long at a surface
    const Real downwards = dot(from_air, b) / max(norm(b), 1e-300);
    surface_.geometry[group] = {
        sum.M,
        sum.to_fluid,
        across * walls.inwards,
        sum.push,
        (setup_.fluid.sound_speed / dx_) * (0.05 * sum.apart + (0.2 * too_near) * walls.normal),
        b,
        across * walls.speed,
        max(1.0 / (size * size), 0.02),
        sum.packing,
        walls.gap,
        clamp(0.3 * norm(from_air) - downwards - 0.7, 0.0, 1.0)};
    // At a convex corner the walls' part leaves a rest, which is no air.
    surface_.geometry[group].undercut *= surface_.geometry[group].on_top();
    return {sum, walls, B};
  }

 private:
  FluidSums<D> sums(const Group& group, Mask near_wall, WallSums<D>& walls) {
    auto i = Particle<D>::of(group);
    FluidSums<D> sum{};
    Crowding<D> crowding(setup_);
    std::array<Real, pairs_in_run> is_fluid;
    const auto F = [&](const Pair<D>& pair) { return is_fluid[pair.place] * pair.F; };
    const auto add_moments = [&](const Pair<D>& pair) {
      is_fluid[pair.place] = load<1>(surface_.is_fluid, pair.slots)[0];
      Vec<D> V_grad_W = F(pair) * pair.x_ij;
      sum.M += outer(pair.x_ij, V_grad_W);
      sum.to_fluid += V_grad_W;
    };
    const auto add_velocity = [&](const Pair<D>& pair) {
      Vec<D> weighted = F(pair) * (pair.j.u - i.u);
      sum.grad_u += outer(weighted, pair.x_ij);
      sum.L_u += weighted;
    };
    const auto add_squares = [&](const Pair<D>& pair) {
      sum.squares -= F(pair) * dot(pair.j.u - i.u, pair.j.u - i.u);
    };
    const auto add_packing = [&](const Pair<D>& pair) {
      sum.packing += pair.V_j * packing_kernel(pair.r * inverse_radius_);
      crowding.add(pair.x_ij, pair.r, pair.V_j);
      if (!any(min(pair.r, 0.75 * dx_ - pair.r) > 0.0)) return;  // the particle itself adds 0
      const Real overlap = is_fluid[pair.place] * max(0.75 * dx_ - pair.r, 0.0);
      sum.apart += (overlap / max(pair.r, 1e-300)) * pair.x_ij;
    };
    const auto add_wall = [&](const Pair<D>& pair) {
      if (any((1.0 - is_fluid[pair.place]) * pair.V_j > 0.0))
        walls.add(pair, near_wall, faces_, dx_);
    };
    surface_.W.hold(group, i.x, add_moments, add_velocity, OnlyIf{!setup_.has_walls, add_squares},
                    add_packing, OnlyIf{any(near_wall), add_wall});
    sum.L_u = -2.0 * sum.L_u;
    sum.push = crowding.push();
    sum.M = -1.0 * from_lower(sum.M);
    sum.packing = sum.packing * (1 / full_packing_);
    return sum;
  }

  const Discretization& setup_;
  HeldSurface<D>& surface_;
  double dx_;
  double inverse_radius_;  ///< of the packing kernel
  double full_packing_ = 0;
  Records faces_;
};

SPHI_END_VECTOR_CODE
