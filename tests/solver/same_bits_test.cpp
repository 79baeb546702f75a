// Results depend on the particles, never on how they are stored or on who works on them.
#include <fmt/ranges.h>

#include <numeric>
#include <sphi/solver/threads.hpp>

#include "solver/run/probes.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// Water that sloshes over a bump and a thin wall, between a floor and periodic sides. It has more
/// particles than one range of any parallel loop.
Case sloshing_over_a_bump(const char* scheme) {
  return Case::parse(
      "[domain]\nmin = [0, 0]\nmax = [1, 1]\nperiodic = [true, false]\nspacing = 0.02\n"
      "[fluid]\nsound_speed = 10\nviscosity = 1e-3\nbody_force = [0, -1]\n"
      "[[wall]]\nsolid = 'outside'\n[[wall]]\ncenter = [0.5, 0]\nradius = 0.15\nslip = true\n"
      "[[wall]]\nmin = [0.9, 0]\nmax = [0.92, 0.2]\n"
      "[[block]]\nmax = [1, 0.5]\njitter = 0.4\nhydrostatic = true\n"
      "velocity = ['y*sin(2*pi*x)', 0]\n[exact]\nvelocity = ['y', 0]\n"
      "[[probe]]\nat = [0.3, 0.1]\n[[probe]]\nquantity = 'height'\nat = [0.2, 0]\n[time]\nend = 1",
      {scheme});
}

/// Every number that a run writes, as bits.
std::vector<std::uint64_t> bits_of(Engine& engine) {
  std::vector<std::uint64_t> bits{engine.state().lowered_fits, engine.state().wall_contacts};
  const auto add = [&](double value) { bits.push_back(std::bit_cast<std::uint64_t>(value)); };
  const Snapshot now = engine.snapshot();
  for (std::size_t i = 0; i < now.id.size(); ++i) {
    std::ranges::for_each(now.position[i], add);
    std::ranges::for_each(now.velocity[i], add);
    add(now.pressure[i]);
    add(now.density[i]);
  }
  for (const NamedValues& values :
       {totals(engine), invariants(engine), errors(engine), probe_values(engine)}) {
    for (const auto& named : values) add(named.second);
  }
  add(now.time);
  add(mean_neighbors(engine));
  return bits;
}

std::vector<std::uint64_t> bits_after_steps(solver::Setup setup) {
  Engine engine(std::move(setup));
  for (int step = 0; step < 4; ++step) engine.step(1);
  return bits_of(engine);
}

TEST(SameBits, InShuffledStorage) {
  for (const char* scheme : every_scheme) {
    const Case source = sloshing_over_a_bump(scheme);
    solver::Setup plain = set_up(source, table_of(source));
    ASSERT_TRUE(plain.settings.has_free_surface());
    // Step 0 would sort the storage. Two particles coincide, so that only their ids order them.
    plain.state.steps = 1;
    Particles& particles = plain.state.particles;
    particles.add(particles.fields.x(600), {0.1, 0, 0}, 1, 0, particles.mass[600] / 3);

    std::vector<std::uint32_t> order(particles.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, std::mt19937(1));  // NOLINT(cert-msc51-cpp)
    if (std::ranges::find(order, 600) < std::ranges::find(order, order.size() - 1)) {
      std::ranges::reverse(order);
    }
    solver::Setup shuffled = plain;
    shuffled.state.particles = particles.select(order);
    EXPECT_TRUE(bits_after_steps(plain) == bits_after_steps(shuffled)) << scheme;
  }
}

TEST(SameBits, OnOneThreadAndOnThree) {
  for (const char* scheme : every_scheme) {
    const Case source = sloshing_over_a_bump(scheme);
    const auto table = table_of(source);
    set_threads(3);
    const solver::Setup setup = set_up(source, table);
    ASSERT_GT(setup.state.particles.size(), light_work_grain);
    const auto on_three = bits_after_steps(setup);
    set_threads(1);
    EXPECT_TRUE(bits_after_steps(set_up(source, table)) == on_three) << scheme;
  }
}

TEST(SameBits, RemeshedInShuffledStorageOnThreeThreads) {
  for (const char* name : {"taylor-green", "lid-driven-cavity"}) {
    const Case source = Case::load(name, {"method.remesh=true", "method.scheme=sph",
                                          "method.remesh_strain=0.01", "constants.N=40"});
    solver::Setup setup = set_up(source, table_of(source));
    setup.state.steps = 1;
    const auto plain = bits_after_steps(setup);
    std::vector<std::uint32_t> order(setup.state.particles.size());
    std::iota(order.rbegin(), order.rend(), 0);
    setup.state.particles = setup.state.particles.select(order);
    set_threads(3);
    EXPECT_TRUE(bits_after_steps(setup) == plain) << name;
    set_threads(1);
  }
}

TEST(SameBits, WhateverTheOrderOfAFilesRows) {
  // A lattice under strain, which sphi-consistent has to stir.
  std::vector<std::string> rows;
  for_each_offset(2, 7, [&](const Point& k) {
    rows.push_back(fmt::format("{},{}\n", (k[0] + 7.5) / 15, (k[1] + 7.5) / 15));
  });
  const test::Scratch scratch;
  const auto places_at_end = [&] {
    const auto file = scratch.write("rows.csv", fmt::format("x,y\n{}", fmt::join(rows, "")));
    const Case source =
        periodic_box(2, 15,
                     {"method.scheme=sphi-consistent", "block.file=" + file.string(),
                      "block.velocity=['-cos(2*pi*x)*sin(2*pi*y)', 'sin(2*pi*x)*cos(2*pi*y)']"});
    Simulation simulation(source, table_of(source));
    simulation.advance_to(0.3);
    return simulation.snapshot().position;
  };
  const auto forward = places_at_end();
  std::ranges::reverse(rows);
  auto reversed = places_at_end();
  std::ranges::reverse(reversed);
  EXPECT_TRUE(forward == reversed);
}

TEST(ExactSum, LosesNothingToCancellation) {
  const auto sum = [](std::initializer_list<double> terms) {
    ExactSum total;
    for (const double term : terms) total.add(term);
    return total.value();
  };
  EXPECT_EQ(sum({1e308, 1, 1e308, 5e-324, -1e308, -1, -1e308}), 5e-324);
  EXPECT_EQ(sum({0.1, 0.2, -0.3}), 0x1p-55);
  EXPECT_EQ(sum({-0x1p32, 1, 0.25}), -4294967294.75);
  EXPECT_EQ(sum({}), 0);
  EXPECT_TRUE(std::isnan(sum({1, Box::far, -Box::far})));
}

}  // namespace
}  // namespace sphi::solver
