#pragma once

#include <cstring>
#include <filesystem>
#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "solver/base/exact_sum.hpp"
#include "solver/base/geometry.hpp"
#include "support/files.hpp"

namespace sphi::solver {

/// Turns what one process knows of its particles into what holds for all particles. Whatever
/// decides a step, a search or a total passes through here. This class serves a process that has
/// every particle; mpi/ has the one for several ranks. All ranks must make the same calls in the
/// same order, but for rank(), ranks(), share_of(), owner() and owned().
class Exchange {
 public:
  virtual ~Exchange() = default;

  static const Exchange& alone() {
    static const Exchange exchange;
    return exchange;
  }

  virtual int rank() const { return 0; }
  virtual int ranks() const { return 1; }
  virtual int ranks_on_node() const { return 1; }
  bool is_shared() const { return ranks() > 1; }
  bool leads() const { return rank() == 0; }

  /// This rank's even part of 0 … count − 1, as its begin and its end.
  std::pair<std::uint64_t, std::uint64_t> share_of(std::uint64_t count) const {
    return {count * rank() / ranks(), count * (rank() + 1) / ranks()};
  }

  double max(double value) const {
    reduce_max({&value, 1});
    return value;
  }

  bool any(bool condition) const { return max(condition ? 1 : 0) > 0; }

  /// The smallest box around those of all processes.
  Box merge(const Box& box) const {
    std::array ends{-box.min[0], -box.min[1], -box.min[2], box.max[0], box.max[1], box.max[2]};
    reduce_max(ends);
    return {{-ends[0], -ends[1], -ends[2]}, {ends[3], ends[4], ends[5]}};
  }

  double sum(ExactSum part) const {
    reduce_sum(part);
    return part.value();
  }

  std::uint64_t count(std::uint64_t part) const {
    ExactSum total;
    total.add(static_cast<double>(part));
    return static_cast<std::uint64_t>(sum(total));
  }

  /// The sum of the parts of the lower ranks.
  std::uint64_t count_before(std::uint64_t part) const {
    const std::vector<std::uint64_t> parts = gather(std::vector{part});
    return std::accumulate(parts.begin(), parts.begin() + rank(), std::uint64_t{0});
  }

  /// Gives every rank the items of all, in the order of the ranks.
  template <class Item>
  std::vector<Item> gather(std::vector<Item> own) const {
    static_assert(std::is_trivially_copyable_v<Item>);
    if (!is_shared()) return own;
    std::vector<Item> all;
    gather_items(own.data(), own.size(), sizeof(Item), [&](std::size_t count) {
      all.resize(count);
      return all.data();
    });
    return all;
  }

  /// Sends sent[r] items of `bytes` each to rank r, and takes received[r] from it.
  virtual void all_to_all(const void* out, std::span<const int> sent, void* in,
                          std::span<const int> /*received*/, std::size_t bytes) const {
    if (sent[0] > 0) std::memcpy(in, out, bytes * sent[0]);
  }

  /// From what each rank is to be sent, what each will send.
  virtual std::vector<int> counts_from(std::span<const int> sent) const { return {sent[0]}; }

  /// Divides space anew, so that each rank's part holds as many of all the points. Returns the
  /// rank of each.
  virtual std::vector<int> partition(std::span<const Point> points, int /*dim*/) const {
    return std::vector<int>(points.size());
  }
  /// The rank in whose part x lies.
  virtual int owner(const Point& /*x*/) const { return 0; }

  /// The indices of the points in this rank's part.
  std::vector<std::uint32_t> owned(std::span<const Point> points) const {
    std::vector<std::uint32_t> own;
    for (std::uint32_t k = 0; k < points.size(); ++k) {
      if (owner(points[k]) == rank()) own.push_back(k);
    }
    return own;
  }

  /// Replaces a file atomically by the first segment of each rank, then the second, and so on.
  /// Throws RunError.
  virtual void write_file(const std::filesystem::path& path,
                          std::span<const std::string> segments) const {
    support::write_pieces(path, std::vector<std::string_view>(segments.begin(), segments.end()));
  }

  /// Runs `work`. If it throws on any rank, it stops on the others at their next call of this
  /// class, and all throw the error of the lowest such rank.
  virtual void together(const std::function<void()>& work) const { work(); }
  /// Is such a call, and does nothing else.
  virtual void check_in() const {}

 private:
  virtual void reduce_max(std::span<double> /*values*/) const {}
  virtual void reduce_sum(ExactSum& /*part*/) const {}
  /// room(count) gives the place for all items.
  virtual void gather_items(const void* /*own*/, std::size_t /*count*/, std::size_t /*bytes*/,
                            const std::function<void*(std::size_t)>& /*room*/) const {}
};

}  // namespace sphi::solver
