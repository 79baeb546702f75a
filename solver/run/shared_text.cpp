#include "solver/run/shared_text.hpp"

#include "support/base64.hpp"

namespace sphi::solver {

/// Base64 encodes three bytes at a time. A group belongs to the rank that has its first byte, which
/// takes the rest from the next ones.
void SharedText::add_base64(std::string bytes) {
  struct Head {
    std::uint64_t size;
    std::array<char, 2> first{};
  };
  Head own{bytes.size()};
  bytes.copy(own.first.data(), own.first.size());
  std::uint64_t before = 0;
  std::string following;
  int rank = 0;
  for (const Head& head : exchange_.gather(std::vector{own})) {
    if (rank < exchange_.rank()) before += head.size;
    if (rank++ > exchange_.rank())
      following.append(head.first.data(), std::min<std::uint64_t>(head.size, 2));
  }
  bytes.erase(0, (3 - before % 3) % 3);
  bytes += following.substr(0, (3 - bytes.size() % 3) % 3);
  segments_.push_back(support::to_base64(bytes));
}

}  // namespace sphi::solver
