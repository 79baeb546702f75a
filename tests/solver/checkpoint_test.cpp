#include "solver/run/checkpoint.hpp"

#include "solver/run/hdf5.hpp"
#include "support/checksum.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

TEST(Checkpoint, OfANewerFormatIsRefused) {
  Hdf5Image file;
  file.store("format", std::uint32_t{4});
  std::string bytes = file.bytes();
  bytes += support::checksum_of(bytes);
  const test::Scratch scratch;
  EXPECT_THAT([&] { read_checkpoint(scratch.write("c.h5", bytes)); }, test::refuses("newer"));
}

TEST(Checkpoint, OfFormat2GivesNoLostParticlesIdAway) {
  const State state =
      read_checkpoint(SPHI_SOURCE_DIR "/tests/apps/checkpoint-format-2/checkpoint.h5").run.state;
  EXPECT_EQ(std::ranges::max(state.particles.id), 80);
  EXPECT_EQ(state.particles.next_id, 82);
}

TEST(Checkpoint, EndsInTheStandardCrc32) {
  std::string bytes = "123456789";
  bytes += support::checksum_of(bytes);
  EXPECT_EQ(bytes, "123456789crc32:cbf43926");
}

}  // namespace
}  // namespace sphi::solver
