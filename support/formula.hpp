#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

using Constants = std::map<std::string, double, std::less<>>;

/// A user's formula, compiled for evaluation in doubles. Cheap to copy and safe across threads.
class Formula {
 public:
  /// Throws InputError with the column and the cause.
  Formula(std::string_view text, const std::vector<std::string>& variables,
          const Constants& constants = {});

  /// Whether the value depends on the variable of this index.
  bool uses(std::size_t variable) const;

  /// The value at one point: one number for each variable.
  double operator()(std::span<const double> point) const;

  /// The values at many points, which lie one after another in `points`.
  void evaluate(std::span<const double> points, std::span<double> values) const;

 private:
  struct Program;
  std::shared_ptr<const Program> program_;
};

}  // namespace sphi::support
