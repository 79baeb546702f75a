#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "support/process.hpp"

namespace sphi::test {

using support::ProcessResult;
using support::run_process;

/// Runs the built `sphi` as a user would.
inline ProcessResult run_sphi(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), SPHI_PROGRAM);
  return run_process(std::move(arguments));
}

/// Matches a run that exits with 2, prints no result, and has `words` in its error.
inline auto is_refused(const std::string& words) {
  return testing::AllOf(testing::Field("status", &ProcessResult::status, 2),
                        testing::Field("out", &ProcessResult::out, ""),
                        testing::Field("err", &ProcessResult::err, testing::HasSubstr(words)));
}

}  // namespace sphi::test

namespace sphi::support {

inline std::ostream& operator<<(std::ostream& stream, const ProcessResult& result) {
  return stream << "status " << result.status << "\nout: " << result.out << "\nerr: " << result.err;
}

}  // namespace sphi::support
