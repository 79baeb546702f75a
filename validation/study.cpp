#include "validation/study.hpp"

#include <boost/math/statistics/linear_regression.hpp>
#include <sphi/error.hpp>

#include "validation/plot_files.hpp"

namespace sphi::validation {

void Study::for_each(const std::vector<Variant>& variants,
                     const std::function<void(const Variant&)>& work) {
  for (const Variant& variant : variants) {
    try {
      work(variant);
    } catch (const RunError& error) {
      describe(variant.label + ": " + error.what());
      at_most(variant, "runs that failed", 1, 0);
    }
    std::erase_if(findings_.figures, [&](const Figure& figure) {
      return figure.scheme == variant.label && figure.quantity == "CPU seconds";
    });
    report(variant, "CPU seconds", cost_[variant.label]);
  }
}

Flow Study::start(const std::string& case_name, const Variant& variant,
                  const Overrides& overrides) {
  Overrides all = overrides;
  all.insert(all.end(), variant.overrides.begin(), variant.overrides.end());
  return {case_name, all, cost_[variant.label]};
}

void Study::report(const Variant& variant, const std::string& quantity, double value) {
  at_most(variant, quantity, value, std::nullopt);
}

void Study::at_most(const Variant& variant, const std::string& quantity, double value,
                    std::optional<double> limit) {
  findings_.figures.push_back({variant.label, quantity, value, limit, false});
}

void Study::at_least(const Variant& variant, const std::string& quantity, double value,
                     std::optional<double> limit) {
  findings_.figures.push_back({variant.label, quantity, value, limit, true});
}

std::optional<Curve> Study::reference(const std::string& name) {
  auto curve = reference_.find(name);
  const bool is_new = findings_.reference_checksums.emplace(name, reference_.checksum(name)).second;
  if (!curve && is_new) {
    findings_.skipped.push_back("the comparison with " + name + " needs " +
                                ReferenceData::file_of(name) + " in --reference-data");
  }
  return curve;
}

void Study::plot(const std::string& name, const support::Plot& plot) {
  if (plot.series.empty() && !plot.scatter) return;
  findings_.pictures.push_back(save_with_data(plot, folder_, name).filename().string());
}

void Study::plot(const std::string& name, support::Plot plot,
                 const std::vector<Published>& curves) {
  const auto add = [&](bool carried) {
    const std::size_t before = plot.series.size();
    for (const Published& one : curves) {
      const std::optional<Curve> whole = reference(one.name);
      if (!whole || ReferenceData::is_carried(one.name) != carried) continue;
      Curve shown = between(*whole, whole->x.front(), plot.x.max.value_or(whole->x.back()));
      if (one.smoothing > 0) shown = smoothed(shown, one.smoothing);
      const auto index = std::ranges::count_if(plot.series, [](const support::Series& series) {
        return series.color >= first_published_color;
      });
      const auto style = shown.x.size() > 100 ? support::Style::dashed : support::Style::points;
      plot.series.push_back(published_series(one.label, shown, style, index));
    }
    return plot.series.size() > before;
  };
  add(true);
  this->plot(name, plot);
  if (add(false)) this->plot(name + "-compared", plot);
}

void add_profile(support::Plot& plot, const Variant& variant, Flow& flow) {
  const solver::Settings& settings = flow.engine().settings();
  const solver::Box& box = settings.domain.box;
  const auto profile = [&](int count, double offset, const auto& velocity_at) {
    Curve speed;
    for (int k = 0; k < count; ++k) {
      const solver::Point x{box.center()[0], box.min[1] + (k + offset) / count * box.size()[1], 0};
      speed.add(x[1],
                flow.engine().solids().wall_at(x) ? std::nan("") : solver::norm(velocity_at(x)));
    }
    return speed;
  };
  if (plot.series.empty() && settings.exact.velocity) {
    const auto exact = [&](const solver::Point& x) {
      return (*settings.exact.velocity)(x, flow.time());
    };
    plot = {.x = {"y"},
            .y = {"speed"},
            .series = {published_series("exact", profile(400, 0.5, exact), support::Style::line)}};
  }
  const auto sampled = [&](const solver::Point& x) { return flow.sample({x})[0].u; };
  // Each scheme has points of its own, so that none hides another.
  const Curve speed = profile(20, (static_cast<double>(variant.color) + 0.5) / 3, sampled);
  plot.series.push_back({variant.label, speed.x, speed.y, support::Style::points, variant.color});
}

void check_restored_volume(Study& study, const Variant& variant, const Flow& flow) {
  const solver::Engine& engine = flow.engine();
  study.at_most(
      variant, "share of the volume restored in unit time, over Δx",
      engine.state().volume_errors.restored / (flow.time() * engine.settings().domain.spacing),
      0.25);
}

double fitted_order(const std::vector<double>& resolutions, const std::vector<double>& errors) {
  const auto logarithms = [](std::vector<double> values) {
    for (double& value : values) value = std::log(value);
    return values;
  };
  return -boost::math::statistics::simple_ordinary_least_squares(logarithms(resolutions),
                                                                 logarithms(errors))
              .second;
}

}  // namespace sphi::validation
