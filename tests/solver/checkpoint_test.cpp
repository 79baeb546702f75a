#include "solver/output/checkpoint.hpp"

#include "solver/output/hdf5.hpp"
#include "support/checksum.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

TEST(Checkpoint, OfANewerFormatIsRefused) {
  Hdf5Image file;
  file.store("format", std::uint32_t{3});
  std::string bytes = file.bytes();
  support::append_checksum(bytes);
  const test::Scratch scratch;
  EXPECT_THAT([&] { read_checkpoint(scratch.write("c.h5", bytes)); }, test::refuses("newer"));
}

TEST(Checkpoint, EndsInTheStandardCrc32) {
  std::string bytes = "123456789";
  support::append_checksum(bytes);
  EXPECT_EQ(bytes, "123456789crc32:cbf43926");
}

}  // namespace
}  // namespace sphi::solver
