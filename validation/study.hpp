#pragma once

#include <filesystem>
#include <map>

#include "validation/findings.hpp"
#include "validation/flow.hpp"
#include "validation/reference/reference_data.hpp"

namespace sphi::validation {

enum class Level { quick, full };

/// A curve of ReferenceData, as a plot shows it.
struct Published {
  std::string name, label;
  double smoothing = 0;  ///< the half width of a running mean
};

/// What a study's function works with: it starts flows here, and reports its findings here.
class Study {
 public:
  Study(Findings& findings, Level level, std::filesystem::path folder,
        ReferenceData reference = ReferenceData())
      : findings_(findings),
        level_(level),
        folder_(std::move(folder)),
        reference_(std::move(reference)) {}

  bool is_full() const { return level_ == Level::full; }
  template <class Value>
  Value pick(Value quick, Value full) const {
    return is_full() ? full : quick;
  }

  void describe(const std::string& paragraph) { findings_.paragraphs.push_back(paragraph); }

  /// Calls work(variant) for each, and reports its CPU time. One that diverges fails a check.
  void for_each(const std::vector<Variant>& variants,
                const std::function<void(const Variant&)>& work);
  Flow start(const std::string& case_name, const Variant& variant, const Overrides& overrides = {});

  void report(const Variant& variant, const std::string& quantity, double value);
  /// Without a limit, these only report.
  void at_most(const Variant& variant, const std::string& quantity, double value,
               std::optional<double> limit);
  void at_least(const Variant& variant, const std::string& quantity, double value,
                std::optional<double> limit);

  /// A published curve. Without its data, the comparison is reported as skipped.
  std::optional<Curve> reference(const std::string& name);

  void plot(const std::string& name, const support::Plot& plot);
  /// The same with published curves. Those that only --reference-data gives may not be passed on,
  /// so they go to a second plot, NAME-compared.
  void plot(const std::string& name, support::Plot plot, const std::vector<Published>& curves);

 private:
  Findings& findings_;
  Level level_;
  std::filesystem::path folder_;
  ReferenceData reference_;
  std::map<std::string, double> cost_;
};

/// The limit for the SPH-i schemes; sph is only reported.
inline std::optional<double> unless_baseline(const Variant& variant, std::optional<double> limit) {
  return variant.is_baseline() ? std::nullopt : limit;
}

/// The limit for sphi-consistent; the others are only reported.
inline std::optional<double> for_consistent(const Variant& variant, double limit) {
  return variant.is_consistent() ? std::optional(limit) : std::nullopt;
}

/// One limit for sphi-consistent, and one for the schemes that sum kernels.
struct Limits {
  double consistent, others;

  double of(const Variant& variant) const { return variant.is_consistent() ? consistent : others; }
};

inline support::Series series_of(const Variant& variant, const Curve& curve) {
  return {variant.label, curve.x, curve.y, support::Style::line, variant.color};
}

/// The colours before it are those of the schemes.
inline constexpr std::size_t first_published_color = 3;

/// `index` counts the published curves of a plot.
inline support::Series published_series(const std::string& label, const Curve& curve,
                                        support::Style style = support::Style::points,
                                        std::size_t index = 0) {
  return {label, curve.x, curve.y, style, first_published_color + index};
}

/// A reference that is one number, drawn from x = 0 to `end`.
inline support::Series level_series(const std::string& label, double value, double end) {
  return published_series(label, {{0, end}, {value, value}}, support::Style::dashed);
}

/// Adds the flow's speed along y, through the middle of the domain, and first the exact one.
void add_profile(support::Plot& plot, const Variant& variant, Flow& flow);

/// Limits what step/sealed_volume.hpp has hidden, in a flow whose length and speed are 1. An
/// unresolved corner or eddy may lose a quarter of a spacing's worth in unit time.
void check_restored_volume(Study& study, const Variant& variant, const Flow& flow);

/// The slope of the least-squares line through log(error) against −log(resolution).
double fitted_order(const std::vector<double>& resolutions, const std::vector<double>& errors);

}  // namespace sphi::validation
