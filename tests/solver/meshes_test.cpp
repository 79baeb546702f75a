#include <fmt/ranges.h>

#include <bit>

#include "solver/run/checkpoint.hpp"
#include "tests/solver/shape_fixtures.hpp"

namespace sphi::solver::shapes {
namespace {

/// Three corners for each triangle.
using Soup = std::vector<Point>;

Soup together(Soup a, const Soup& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// The faces come in the order x−, x+, y−, …, each cut into cuts² squares.
Soup cuboid(const Point& min, const Point& max, int cuts = 1) {
  Soup soup;
  for (int face = 0; face < 6; ++face) {
    const int a = face / 2;
    for (int square = 0; square < cuts * cuts; ++square) {
      for (const auto& [i, j] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
        const int row = square / cuts;
        Point share{};
        share[a] = face % 2;
        share[(a + 2 - face % 2) % 3] = 1.0 * (square % cuts + i) / cuts;
        share[(a + 1 + face % 2) % 3] = 1.0 * (row + j) / cuts;
        Point& x = soup.emplace_back();
        for (int b = 0; b < 3; ++b) x[b] = std::lerp(min[b], max[b], share[b]);
      }
    }
  }
  return soup;
}

Soup cube(double low, double high, int cuts = 1) {
  return cuboid({low, low, low}, {high, high, high}, cuts);
}

std::string ascii_stl(const Soup& soup) {
  std::string text = "solid a part\r\n";
  for (std::size_t k = 0; k < soup.size(); k += 3) {
    text += "facet normal nan nan nan\r\nouter loop\r\n";
    for (int c = 0; c < 3; ++c) text += fmt::format("\tVERTEX {}\r\n", fmt::join(soup[k + c], " "));
    text += "endloop\r\nendfacet\r\n";
  }
  return text + "endsolid";
}

template <class Value>
std::string bytes_of(Value value) {
  const auto bytes = std::bit_cast<std::array<char, sizeof value>>(value);
  return {bytes.begin(), bytes.end()};
}

std::string binary_stl(const Soup& soup) {
  std::string bytes = fmt::format("{:80}", "solid") + bytes_of<std::uint32_t>(soup.size() / 3);
  for (std::size_t k = 0; k < soup.size(); ++k) {
    if (k % 3 == 0) bytes += std::string(12, '\0');
    for (const double coordinate : soup[k]) bytes += bytes_of<float>(coordinate);
    if (k % 3 == 2) bytes += std::string(2, '\0');
  }
  return bytes + "\n";
}

std::string obj(const Soup& soup) {
  std::string text = "mtllib missing.mtl\n";
  for (std::size_t k = 0; k < soup.size(); ++k) {
    text +=
        fmt::format("v {}\n{}", fmt::join(soup[k], " "), k % 3 == 2 ? "f -3//1 -2//1 -1//1\n" : "");
  }
  return text;
}

std::string ply(const Soup& soup, bool binary) {
  std::string bytes = fmt::format(
      "ply\nformat {} 1.0\ncomment a part\nelement vertex {}\nproperty double x\nproperty double "
      "y\n"
      "property double z\nelement face {}\nproperty list uchar int vertex_indices\nend_header\n",
      binary ? "binary_little_endian" : "ascii", soup.size(), soup.size() / 3);
  for (const Point& x : soup)
    bytes += binary ? bytes_of(x) : fmt::format("{}\n", fmt::join(x, " "));
  for (int k = 0; k < static_cast<int>(soup.size()); k += 3) {
    bytes += binary ? "\3" + bytes_of(std::array{k, k + 1, k + 2})
                    : fmt::format("3 {} {} {}\n", k, k + 1, k + 2);
  }
  return bytes;
}

auto mesh(const Soup& soup, const Domain& domain = unit_domain(3, 0.1)) {
  return make_region(MeshFile{{"part.stl"}}, domain, soup);
}

/// The number of cells of a 10³ lattice whose centres a shape holds.
int cells_in(const std::shared_ptr<const Region>& region) {
  const Lattice lattice(region->domain().box, 3, 0.1);
  int count = 0;
  for (std::size_t k = 0; k < lattice.size(); ++k) count += region->contains(lattice[k]) ? 1 : 0;
  return count;
}

TEST(Mesh, FillsABlockFromEveryFormat) {
  const Soup soup = cuboid({0, 0, 0}, {200, 300, 400});
  const test::Scratch scratch;
  const std::map<std::string, std::string> files{{"a.STL", ascii_stl(soup)},
                                                 {"b.stl", binary_stl(soup)},
                                                 {"c.obj", obj(soup)},
                                                 {"d.ply", ply(soup, false)},
                                                 {"e.ply", ply(soup, true)}};
  for (const auto& [name, bytes] : files) {
    const Case source =
        periodic_box(3, 10,
                     {"block.file=" + scratch.write(name, bytes).string(), "block.scale=0.001",
                      "block.offset=[0.1, 0.2, 0.33]", "method.scheme=sph"});
    const Settings& settings = settings_of(source);
    const Particles particles = initial_particles(settings, Solids(settings));
    ASSERT_EQ(particles.size(), 24) << name;
    EXPECT_LT(norm(particles.fields.x(23) - Point{0.25, 0.45, 0.68}), 1e-12) << name;
    EXPECT_TRUE(settings.stays_on_tait_curve());
    EXPECT_EQ(settings_of(Case::parse(settings.toml, {})).toml, settings.toml);
  }
}

TEST(Mesh, IsReadFromSoundFilesThatAreUnusual) {
  const test::Scratch scratch;
  const auto cells_of = [&](const std::string& name, const std::string& bytes) {
    return cells_in(make_region(MeshFile{{scratch.write(name, bytes)}}, unit_domain(3, 0.1)));
  };
  std::string bytes = ply(cube(0.2, 0.8), true);
  bytes[bytes.find("end_header") + 11] = '\n';  // the last bits of the first coordinate
  EXPECT_EQ(cells_of("a.ply", bytes), 216);
  // A prism with concave ends
  std::string text;
  for (const char* z : {"+.2", "8E-1"}) {
    for (const char* xy : {".9 .4", ".4 .4", ".4 .9", ".1 .9", ".1 .1", ".9 .1"})
      text += fmt::format("v {} {} 1 0 0\n", xy, z);
  }
  for (int k = 0; k < 6; ++k)
    text += fmt::format("f {} {} {} {}\n", k + 1, (k + 1) % 6 + 1, (k + 1) % 6 + 7, k + 7);
  EXPECT_EQ(cells_of("a.obj", text + "f 6 5 4 3 2 1\nf 7 8 9 \\\n10 11 12 # top"), 6 * (64 - 25));
}

TEST(Mesh, HasTheDistancesOfItsBoxWhicheverWayItsTrianglesFace) {
  Soup soup = cube(0.2, 0.7, 2);
  for (std::size_t k = 0; k < soup.size(); k += 9) std::swap(soup[k], soup[k + 1]);
  const auto region = mesh(soup);
  expect_same_distances(*region,
                        *make_region(Box{{0.2, 0.2, 0.2}, {0.7, 0.7, 0.7}}, region->domain()), 100);
  const auto samples = surface_of(region);
  ASSERT_EQ(samples.size(), 150);
  for (const SurfaceSample& sample : samples) {
    const Point below = sample.x - 0.05 * sample.normal;
    for (const double coordinate : below) EXPECT_NEAR(std::fmod(coordinate, 0.1), 0.05, 1e-12);
    EXPECT_TRUE(region->contains(below));
    EXPECT_NEAR(sample.area, 0.01, 1e-14);
  }
}

TEST(Mesh, UnitesSolidsThatOverlapOrTouch) {
  const auto overlapping = mesh(together(cube(0.1, 0.6), cube(0.4, 0.9)));
  EXPECT_EQ(cells_in(overlapping), 2 * 125 - 8);
  EXPECT_NEAR(area_of(surface_of(overlapping)), 12 * 0.25 - 6 * 0.04, 1e-12);
  EXPECT_NEAR(overlapping->nearest({0.5, 0.5, 0.5})->distance, -std::sqrt(0.02), 1e-12);
  const auto touching = mesh(together(cube(0.1, 0.4), cuboid({0.4, 0.1, 0.1}, {0.9, 0.4, 0.4})));
  EXPECT_EQ(cells_in(touching), 72);
  EXPECT_NEAR(area_of(surface_of(touching)), 4 * 0.24 + 2 * 0.09, 1e-12);
  const auto flush = mesh(together(cube(0.1, 0.4), cuboid({0.3, 0.1, 0.1}, {0.9, 0.4, 0.4})));
  EXPECT_EQ(cells_in(flush), 72);
  EXPECT_NEAR(area_of(surface_of(flush)), 4 * 0.24 + 2 * 0.09, 1e-12);
}

TEST(Mesh, HasCavitiesAndIslandsInThem) {
  const auto region = mesh(together(together(cube(0.4, 0.6), cube(0.1, 0.9)), cube(0.3, 0.7)));
  EXPECT_EQ(cells_in(region), 512 - 64 + 8);
  EXPECT_LT(norm(region->nearest({0.27, 0.5, 0.5})->normal - Point{1, 0, 0}), 1e-12);
}

TEST(Mesh, IsNotHarmedBySmallHolesOrCracks) {
  Soup holed = cube(0.2, 0.8, 3);
  holed.resize(holed.size() - 6);
  EXPECT_EQ(cells_in(mesh(holed)), 216);
  EXPECT_NEAR(area_of(surface_of(mesh(holed))), 6 * 0.36, 1e-12);
  Soup pot = cube(0.2, 0.8);
  for (Point& x : std::span(pot).last(6)) x = x + Point{0, 0, 0.03};  // a loose lid
  EXPECT_EQ(cells_in(mesh(pot)), 216);
  // Each face is cut in its own way, and is a little out of place.
  Soup patches;
  for (int face = 0; face < 6; ++face) {
    const Soup whole = cube(0.2 + 1e-4 * face, 0.8 + 2e-4 * face, face + 1);
    const auto each = std::ssize(whole) / 6;
    patches.insert(patches.end(), whole.begin() + face * each, whole.begin() + (face + 1) * each);
  }
  EXPECT_EQ(cells_in(mesh(patches)), 216);
}

TEST(Mesh, OfABallHasEvenPiecesAndItsCurvature) {
  Soup soup = cube(-1, 1, 10);
  for (Point& x : soup) x = Point{0.5, 0.5, 0.5} + 0.4 * unit(x);
  const auto samples = surface_of(mesh(soup));
  double area = 0;
  for (std::size_t k = 0; k < soup.size(); k += 3) {
    area += norm(cross(soup[k + 1] - soup[k], soup[k + 2] - soup[k])) / 2;
  }
  EXPECT_NEAR(area_of(samples), area, 1e-12);
  expect_even(samples, 0.1);
  for (const SurfaceSample& sample : samples) {
    EXPECT_LT(norm(sample.normal - unit(sample.x - Point{0.5, 0.5, 0.5})), 0.04);
    EXPECT_NEAR(trace(sample.curvature), 2 / 0.4, 0.4);
  }
}

TEST(Mesh, OfACoarseBallMakesATankWithoutHoles) {
  Soup soup = cube(-1, 1, 6);
  for (Point& x : soup) x = Point{0.5, 0.5, 0.5} + 0.4 * unit(x);
  const test::Scratch scratch;
  std::string obj;
  for (const Point& x : soup) obj += fmt::format("v {}\n", fmt::join(x, " "));
  for (std::size_t k = 1; k < soup.size(); k += 3)
    obj += fmt::format("f {} {} {}\n", k, k + 1, k + 2);
  const Case source = Case::parse(fmt::format(
      "[domain]\nmin = [0, 0, 0]\nmax = [1, 1, 1]\nspacing = 0.06\n[fluid]\nsound_speed = 1\n"
      "[time]\nend = 1\n[[block]]\n[[wall]]\nsolid = 'outside'\nfile = '{}'",
      scratch.write("ball.obj", obj).string()));
  double volume = 0;
  for (const Dummy& dummy : Solids(settings_of(source)).dummies(0.18)) volume += dummy.volume;
  const double shell = 4 * std::numbers::pi / 3 * (std::pow(0.58, 3) - std::pow(0.4, 3));
  EXPECT_NEAR(volume / shell, 1, 0.03);  // the facets lie up to 2% within the sphere
}

TEST(Mesh, OfAnOpenDuctThatSpansAPeriodHasNoEnds) {
  for (const double overhang : {0.0, 0.17}) {
    Soup duct = cuboid({0.2, 0.2, -overhang}, {0.8, 0.8, 1 + overhang});
    duct.resize(24);
    const auto region = mesh(duct, unit_domain(3, 0.1, {false, false, true}));
    EXPECT_NEAR(area_of(surface_of(region)), 2.4, 1e-12);
    EXPECT_NEAR(region->nearest({0.4, 0.5, 0})->distance, -0.2, 1e-12);
  }
}

TEST(Mesh, WithNoInsideIsRefusedWithThePlace) {
  Soup soup = cube(0.2, 0.8);
  soup.resize(30);
  EXPECT_THAT([&] { mesh(soup); },
              test::refuses("open along 4 edges between (0.2, 0.2, 0.8) and (0.8, 0.8, 0.8)"));
  soup.resize(6);
  EXPECT_THAT([&] { mesh(soup); },
              test::refuses("part.stl: the mesh has no inside: it is a sheet"));
}

TEST(Mesh, ThatIsDamagedOrMisplacedIsRefusedWithTheCause) {
  const test::Scratch scratch;
  const auto reading = [&](const std::string& name, const std::string& bytes) {
    return
        [path = scratch.write(name, bytes)] { make_region(MeshFile{{path}}, unit_domain(3, 0.1)); };
  };
  Soup soup = cube(0.2, 0.8);
  EXPECT_THAT(reading("a.stl", ""), test::refuses("a.stl: is empty"));
  EXPECT_THAT(reading("a.stl", "x,y,z\n"), test::refuses("no triangle"));
  EXPECT_THAT(reading("a.stl", ascii_stl(soup).substr(0, 115)), test::refuses("cut short"));
  EXPECT_THAT(reading("a.stl", binary_stl(soup).substr(0, 600)), test::refuses("need 684 bytes"));
  EXPECT_THAT(reading("a.ply", ply(soup, true).substr(0, 1100)), test::refuses("cut short"));
  EXPECT_THAT(reading("a.ply", ply(soup, false).substr(0, 650)), test::refuses("cut short"));
  EXPECT_THAT(reading("a.obj", obj(soup) + "f 1 2 99\n"), test::refuses("damaged"));
  EXPECT_THAT(reading("a.obj", obj(cube(0, 800))), test::refuses("far larger"));
  EXPECT_THAT(reading("a.obj", obj(cube(0, 0.0008))), test::refuses("set scale"));
  EXPECT_THAT(reading("a.obj", obj(cube(2, 3))), test::refuses("outside the domain"));
  soup[4][1] = NAN;
  EXPECT_THAT(reading("a.stl", binary_stl(soup)), test::refuses("triangle 2 has a coordinate"));
  EXPECT_THAT(reading("a.obj", obj(soup)), test::refuses("line 7: the coordinate 'nan'"));
  EXPECT_THAT([] { periodic_box(2, 10, {"block.file=a.stl"}); }, test::refuses("needs a 3D case"));
  EXPECT_THAT([] { periodic_box(3, 10, {"block.file=a.step"}); }, test::refuses("export it"));
  EXPECT_THAT([] { periodic_box(3, 10, {"block.scale=2"}); }, test::refuses("only to a file"));
}

TEST(Mesh, OfAWallComesBackFromACheckpointWithoutItsFile) {
  const test::Scratch scratch;
  const auto path = scratch.write("tank.stl", binary_stl(cube(0, 400)));
  const Case source = Case::parse(fmt::format(R"(
      domain = {{min = [0, 0, 0], max = [0.5, 0.5, 0.5], spacing = 0.1}}
      fluid = {{sound_speed = 10}}
      method = {{scheme = "sph"}}
      wall = [{{file = "{}", scale = 0.001, solid = "outside"}}]
      block = [{{}}]
      time = {{end = 1}})",
                                              path.string()),
                                  {});
  const auto table = table_of(source);
  write_checkpoint(scratch / "c.h5", Engine(set_up(source, table)), table, {});
  std::filesystem::remove(path);
  const Checkpoint saved = read_checkpoint(scratch / "c.h5");
  const Engine resumed(set_up(Case::parse(saved.toml, {}), table, saved.run));
  EXPECT_EQ(resumed.state().particles.size(), 64);
  EXPECT_FALSE(resumed.solids().wall_at({0.39, 0.2, 0.2}));
  EXPECT_TRUE(resumed.solids().wall_at({0.41, 0.2, 0.2}));
}

}  // namespace
}  // namespace sphi::solver::shapes
