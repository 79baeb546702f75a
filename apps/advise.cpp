#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sphi/spectral/advice.hpp>

#include "apps/commands.hpp"
#include "apps/filter_or_table.hpp"
#include "spectral/strained_lattice.hpp"

namespace sphi::apps {
namespace {

using spectral::Advice;

struct AdviseArguments {
  FilterOrTable source;
  spectral::AdviceOptions options;
  std::string format = "text";
};

void print_advice_json(const AdviseArguments& arguments, const Advice& advice) {
  using Json = nlohmann::ordered_json;
  const auto or_null = [](const auto& value) { return value ? Json(*value) : Json(); };
  const FilterOptions& filter = arguments.source.filter;
  // JSON has no number for infinity. Python, JavaScript and strtod all read this word.
  const Json radius = advice.radius_of_convergence == HUGE_VAL
                          ? Json("Infinity")
                          : or_null(advice.radius_of_convergence);
  const Json json{{"kernel", filter.kernel},
                  {"dim", filter.dim},
                  {"order", filter.order},
                  {"h_ratio", arguments.options.h_ratio},
                  {"tolerance", arguments.options.tolerance},
                  {"admissible", advice.admissible},
                  {"reason", advice.admissible ? Json() : Json(advice.reason)},
                  {"pairing_stable", advice.pairing_stable},
                  {"negative_from", or_null(advice.negative_from)},
                  {"lowest_phi_hat", or_null(advice.lowest_phi_hat)},
                  {"k_searched", advice.k_searched},
                  {"bandwidth", or_null(advice.bandwidth)},
                  {"radius_of_convergence", radius},
                  {"lattice_error", or_null(advice.lattice_error)},
                  {"neighbors", or_null(advice.neighbors)},
                  {"min_h_ratio", or_null(advice.min_h_ratio)},
                  {"min_neighbors", or_null(advice.min_neighbors)},
                  {"time_step_factor", or_null(advice.time_step_factor)},
                  {"remeshed_wavelength", or_null(advice.remeshed_wavelength)},
                  {"remeshed_h_ratio", or_null(advice.remeshed_h_ratio)}};
  fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

void print_advice_text(const AdviseArguments& arguments, const Advice& advice) {
  const auto line = [](const char* name, const std::string& text) {
    fmt::print("{:<23}{}\n", name, text);
  };
  const auto number = [](const std::optional<double>& x) {
    return x ? fmt::format("{:.6g}", *x) : "?";
  };
  const auto measure = [&](const char* name, const std::optional<double>& x,
                           const std::string& meaning) {
    line(name, x ? number(x) + meaning : "not found");
  };
  const FilterOptions& filter = arguments.source.filter;
  const spectral::AdviceOptions& options = arguments.options;
  fmt::print("{} in {}D, order {}\n\n", filter.kernel, filter.dim, filter.order);
  line("admissible", advice.admissible ? "yes" : "no: " + advice.reason);
  line("pairing stable",
       advice.pairing_stable
           ? fmt::format("yes: phi_hat is not negative up to kh = {:.4g}", advice.k_searched)
           : fmt::format("no: phi_hat turns negative at kh = {}, and falls to {}",
                         number(advice.negative_from), number(advice.lowest_phi_hat)));
  measure("resolved bandwidth", advice.bandwidth,
          ", the kh up to which phi_hat w_hat is within 1% of 1");
  measure("radius of convergence", advice.radius_of_convergence,
          ", the kh below which a higher order restores more");
  if (!advice.neighbors) return;
  measure("lattice error", advice.lattice_error,
          fmt::format(" at h/dx = {}, with {} neighbours", options.h_ratio, *advice.neighbors));
  line("smallest h/dx",
       advice.min_h_ratio
           ? fmt::format("{} for an error within {}, with {} neighbours", *advice.min_h_ratio,
                         options.tolerance, advice.min_neighbors.value_or(0))
           : fmt::format("none up to 10 keeps the error within {}", options.tolerance));
  measure("time-step factor", advice.time_step_factor, ": sound allows dt = cfl * factor * h/c");
  if (!advice.admissible) return;
  if (filter.order == 0) {
    return line("remeshed", "order 2, which a remeshed run raises only with --order 1 or more");
  }
  const int order = 2 * filter.order + 2;
  measure("remeshed", advice.remeshed_wavelength,
          fmt::format(
              " spacings{} is the longest wave that keeps order {}; pairing does not matter",
              advice.remeshed_wavelength == spectral::longest_wavelength ? " or more" : "", order));
  measure("remeshed h/dx", advice.remeshed_h_ratio,
          fmt::format(" or more keeps order {} in waves of {} spacings", order,
                      spectral::advised_wavelength));
}

void run_advise(AdviseArguments& arguments) {
  const auto table = arguments.source.read();
  const FilterOptions& filter = arguments.source.filter;
  arguments.options.support = filter.support;
  const Advice advice =
      table ? spectral::advise(*table, arguments.options)
            : spectral::advise(filter.kernel, filter.dim, filter.order, arguments.options);
  if (arguments.format == "json") {
    print_advice_json(arguments, advice);
  } else {
    print_advice_text(arguments, advice);
  }
}

}  // namespace

void add_advise(Command& program) {
  auto arguments = std::make_shared<AdviseArguments>();
  Command command =
      program.subcommand("advise", "Say how a filter pair will serve in a solver",
                         "sphi advise --kernel wendland-c6 --dim 2 --order 1 --h-ratio 2.5");
  arguments->source.add_to(command);
  command.option("--h-ratio", arguments->options.h_ratio, "h over the particle spacing")
      .range(0.5, 20);
  command.option("--tolerance", arguments->options.tolerance, "The lattice error to stay within");
  command.option("--format", arguments->format, "Output format").choices({"text", "json"});
  command.action([arguments] { run_advise(*arguments); });
}

}  // namespace sphi::apps
