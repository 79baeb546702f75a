#include "filters/table/formats.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::filters {
namespace {

constexpr int export_format = 1;

constexpr std::string_view evaluation_code = R"(
struct Values {
  double w, dw_dr, phi, dphi_dr;
};

// The filters and their slopes at a distance r >= 0, for a smoothing length h; zero beyond
// support * h. Between two rows it is the cubic that has their values and slopes.
inline Values evaluate(double r, double h = 1) {
  const double q = (r < 0 ? -r : r) / h;
  if (q > support) return {0, 0, 0, 0};
  if (!(q >= 0)) return {q, q, q, q};  // NaN, or a negative h
  constexpr double step = support / (size - 1);
  const int i = q / step < size - 2 ? static_cast<int>(q / step) : size - 2;
  const double t = q / step - i;
  double scale = 1;
  for (int d = 0; d < dim; ++d) scale /= h;

  const auto cubic = [&](int column, double& value, double& slope) {
    const double* left = rows[i] + column;
    const double* right = rows[i + 1] + column;
    const double secant = (right[0] - left[0]) / step;
    const double b = 3 * secant - 2 * left[1] - right[1];
    const double c = left[1] + right[1] - 2 * secant;
    value = scale * (left[0] + step * t * (left[1] + t * (b + t * c)));
    slope = scale / h * (left[1] + t * (2 * b + 3 * t * c));
  };
  Values values{};
  cubic(0, values.w, values.dw_dr);
  cubic(2, values.phi, values.dphi_dr);
  return values;
}
)";

/// In octal escapes wherever a character could end the literal or its line.
std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    const bool plain = c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '?';
    literal += plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + '"';
}

void require_identifier(std::string_view name) {
  constexpr std::string_view allowed =
      "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  if (name.empty() || name.find_first_not_of(allowed) != std::string_view::npos ||
      name.find_first_of("0123456789") == 0) {
    throw InputError(fmt::format("the namespace {} is not a C++ identifier", support::quote(name)));
  }
}

}  // namespace

std::string to_json(const FilterTable& table) {
  const nlohmann::ordered_json json{{"format", export_format},
                                    {"kernel", table.kernel},
                                    {"dim", table.dim},
                                    {"order", table.order},
                                    {"support", table.support},
                                    {"q", table.q},
                                    {"w", table.w},
                                    {"dw_dq", table.dw_dq},
                                    {"phi", table.phi},
                                    {"dphi_dq", table.dphi_dq}};
  return json.dump() + '\n';
}

std::string to_cpp_header(const FilterTable& table, std::string_view name) {
  require_identifier(name);
  std::string text = fmt::format(
      "// An SPH-i filter pair, written by 'sphi table'. It needs C++17 and nothing else.\n"
      "#pragma once\n\nnamespace {} {{\n\n"
      "inline constexpr int format = {};\n"
      "inline constexpr char kernel[] = {};\n"
      "inline constexpr int dim = {};\n"
      "inline constexpr int order = {};\n"
      "inline constexpr double support = {};\n"
      "inline constexpr int size = {};\n\n"
      "// w, dw/dq, phi and dphi/dq for h = 1, at q = support * row / (size - 1)\n"
      "inline constexpr double rows[size][4] = {{\n",
      name, export_format, string_literal(table.kernel), table.dim, table.order, table.support,
      table.q.size());
  for (std::size_t row = 0; row < table.q.size(); ++row) {
    text += fmt::format("    {{{:.16e}, {:.16e}, {:.16e}, {:.16e}}},\n", table.w[row],
                        table.dw_dq[row], table.phi[row], table.dphi_dq[row]);
  }
  return text + fmt::format("}};\n{}\n}}  // namespace {}\n", evaluation_code, name);
}

}  // namespace sphi::filters
