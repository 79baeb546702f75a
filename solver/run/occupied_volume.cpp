#include "solver/run/occupied_volume.hpp"

#include <map>
#include <mutex>
#include <utility>

#include "solver/base/lattice.hpp"
#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

/// Shares are whole multiples of this, so that their sums do not depend on the particles' order.
constexpr double quantum = 0x1p-36;

/// The nodes near particles, in tiles, since spray may span a grid that no memory holds.
class SparseGrid {
 public:
  using Node = std::array<std::int64_t, 3>;

  void add(const Node& node, double share) {
    const Node key{node[0] >> 2, node[1] >> 2, node[2] >> 2};
    // The eight tiles around a particle differ in the parity of their keys.
    Tiles::value_type*& tile = recent_[(key[0] & 1) + 2 * (key[1] & 1) + 4 * (key[2] & 1)];
    const auto is_at = [](const Node& a, const Node& b) {
      return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];  // std::array's == calls memcmp
    };
    if (tile == nullptr || !is_at(tile->first, key)) tile = &*tiles_.try_emplace(key).first;
    tile->second[(node[0] & 3) + 4 * (node[1] & 3) + 16 * (node[2] & 3)] +=
        static_cast<std::int64_t>(share / quantum);
  }

  void add(const SparseGrid& other) {
    for (const auto& [key, shares] : other.tiles_) add_to_tile(key, shares);
  }

  /// Brings the parts of each tile together on one rank.
  void merge(const Exchange& exchange) {
    if (!exchange.is_shared()) return;
    struct Part {
      Node key;
      Tiles::mapped_type shares;
    };
    std::vector<Part> parts;
    for (const auto& [key, tile] : std::exchange(tiles_, {})) parts.push_back({key, tile});
    const auto rank_of = [&](std::size_t k) {
      const auto [x, y, z] = parts[k].key;
      return static_cast<int>(static_cast<std::uint64_t>(x + 131 * y + 17167 * z) %
                              exchange.ranks());
    };
    for (const Part& part : Route::to_ranks(exchange, parts.size(), rank_of).carry(parts)) {
      add_to_tile(part.key, part.shares);
    }
    recent_ = {};
  }

  ExactSum filled_cells() const {
    ExactSum cells;
    for (const auto& [key, tile] : tiles_) {
      for (const std::int64_t share : tile) {
        if (share > 0)
          cells.add(std::clamp(2 * quantum * static_cast<double>(share) - 0.5, 0.0, 1.0));
      }
    }
    return cells;
  }

 private:
  using Tiles = std::map<Node, std::array<std::int64_t, 64>>;

  void add_to_tile(const Node& key, const Tiles::mapped_type& shares) {
    auto& tile = tiles_[key];
    std::ranges::transform(tile, shares, tile.begin(), std::plus());
  }

  Tiles tiles_;
  std::array<Tiles::value_type*, 8> recent_{};
};

}  // namespace

double occupied_volume(const Domain& domain, const Particles& particles, const Exchange& exchange) {
  const Lattice lattice(domain.box, domain.dim, domain.spacing);
  const auto spread = [&](SparseGrid& grid, std::size_t i) {
    const Point x = domain.wrap(particles.fields.x(i));
    std::array<SparseGrid::Node, 3> index{};  // by axis, then from the left
    std::array<Point, 3> weight{{{0, 1, 0}, {0, 1, 0}, {0, 1, 0}}};
    for (int a = 0; a < domain.dim; ++a) {
      const double place = (x[a] - domain.box.min[a]) / lattice.step()[a];
      const double s = place - std::floor(place);
      weight[a] = {(1 - s) * (1 - s) / 2, 0.5 + s * (1 - s), s * s / 2};
      const std::int64_t period = std::llround(domain.box.size()[a] / lattice.step()[a]);
      for (int k = 0; k < 3; ++k) {
        const std::int64_t node = static_cast<std::int64_t>(std::floor(place)) + k - 1;
        index[a][k] = domain.periodic[a] ? (node + period) % period : node;
      }
    }
    const double share = particles.mass[i] / particles.fields.rho(i) / lattice.cell_volume();
    for_each_offset(domain.dim, 1, [&](const Point& offset) {
      SparseGrid::Node node;
      double part = share;
      for (int a = 0; a < 3; ++a) {
        const auto k = static_cast<std::size_t>(offset[a] + 1);
        node[a] = index[a][k];
        part *= weight[a][k];
      }
      grid.add(node, part);
    });
  };
  SparseGrid grid;
  std::mutex guard;
  parallel_ranges(particles.size(), 4 * light_work_grain, [&](std::size_t begin, std::size_t end) {
    SparseGrid part;
    for (std::size_t i = begin; i < end; ++i) spread(part, i);
    const std::scoped_lock lock(guard);
    grid.add(part);
  });
  grid.merge(exchange);
  return exchange.sum(grid.filled_cells()) * lattice.cell_volume();
}

}  // namespace sphi::solver
