#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sphi/error.hpp>
#include <sphi/filters/table.hpp>

#include "filters/table/check.hpp"
#include "filters/table/normalization.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::filters {
namespace {

constexpr int table_format = 1;
/// Another program's last q, summed from steps, may miss the support by this fraction.
constexpr double support_round_off = 1e-12;

/// The "# key: value" lines of a table file.
class TableKeys {
 public:
  TableKeys(const support::Csv& csv, const std::string& file) : csv_(csv), file_(file) {}

  bool has(const std::string& key) const { return csv_.metadata().contains(key); }

  const std::string& text(const std::string& key) const {
    if (!has(key)) fail(fmt::format("the line '# {}: ...' is missing above the header row", key));
    return csv_.metadata().at(key);
  }

  int integer(const std::string& key, int least, int most = std::numeric_limits<int>::max()) const {
    const auto value = support::parse_int(text(key));
    if (value && *value >= least && *value <= most) return *value;
    refuse(key, most == std::numeric_limits<int>::max()
                    ? fmt::format("a whole number, {} or more", least)
                    : fmt::format("a whole number from {} to {}", least, most));
  }

  double positive(const std::string& key) const {
    std::string number = text(key);
    std::replace(number.begin(), number.end(), ',', '.');
    const auto value = support::parse_double(number);
    if (value && *value > 0) return *value;
    refuse(key, "a positive number");
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_ + ": " + cause); }

 private:
  [[noreturn]] void refuse(const std::string& key, const std::string& wanted) const {
    fail(fmt::format("{} must be {}, not {}", key, wanted, support::quote(text(key))));
  }

  const support::Csv& csv_;
  const std::string& file_;
};

void check_q(const FilterTable& table, const support::Csv& csv) {
  const auto& q = table.q;
  if (q.front() != 0) {
    throw InputError(fmt::format("{}: q must start at 0, not {}", csv.place(0), q.front()));
  }
  for (std::size_t row = 1; row < q.size(); ++row) {
    if (q[row] > q[row - 1]) continue;
    throw InputError(
        fmt::format("{}: q must rise, but {} follows {}", csv.place(row), q[row], q[row - 1]));
  }
  if (std::abs(q.back() - table.support) > support_round_off * table.support) {
    throw InputError(fmt::format("{}: q ends at {}, but the support is {}{}",
                                 csv.place(q.size() - 1), q.back(), table.support,
                                 q.back() < table.support ? "; is the file cut short?" : ""));
  }
}

/// Whether the file's last cell is a zero that its column leads to, and so is no stump of 0.25.
bool ends_in_a_true_zero(const FilterTable& table, const support::Csv& csv) {
  const auto& slope = table.dphi_dq;
  const std::size_t n = slope.size();
  return support::lower_case(csv.header().back()) == "dphi_dq" && n > 2 && slope[n - 1] == 0 &&
         std::abs(slope[n - 2]) <= 2 * std::abs(slope[n - 2] - slope[n - 3]);
}

FilterTable parse_table(const std::string& text, const std::string& file) {
  const auto csv = support::Csv::parse(text, file, {"q"});  // a newer format may have other columns
  const TableKeys keys(csv, file);
  if (const int format = keys.integer("format", 1); format > table_format) {
    keys.fail(fmt::format("table format {} is newer than this version of sphi reads ({})", format,
                          table_format));
  }
  if (keys.has("rows")) {
    const auto rows = static_cast<std::size_t>(keys.integer("rows", 0));
    if (rows != csv.rows()) {
      keys.fail(fmt::format("{} rows, but '# rows:' says {}{}", csv.rows(), rows,
                            csv.rows() < rows ? "; the file is cut short" : ""));
    }
  }
  FilterTable table{.kernel = keys.text("kernel"),
                    .dim = keys.integer("dim", 1, 3),
                    .order = keys.integer("order", 0),
                    .support = keys.positive("support"),
                    .q = csv.column("q"),
                    .w = csv.column("w"),
                    .dw_dq = csv.column("dw_dq"),
                    .phi = csv.column("phi"),
                    .dphi_dq = csv.column("dphi_dq")};
  if (csv.rows() < 2) keys.fail("a table needs at least two rows, from q = 0 to the support");
  const bool has_line_end = text.find('\n', text.find_last_of("0123456789")) != std::string::npos;
  if (!has_line_end && !ends_in_a_true_zero(table, csv)) {
    keys.fail("the last row has no line end, so it may be cut short; if it is whole, add one");
  }
  check_q(table, csv);
  require_normalized(table, file);
  return table;
}

}  // namespace

FilterTable read_table(const std::filesystem::path& path) {
  return parse_table(support::read_text(path, 64 * support::mebibyte), path.string());
}

void require_sound_table(const FilterTable& table) {
  parse_table(to_csv(table), "the table as CSV");
}

std::string to_csv(const FilterTable& table) {
  for (const auto* column : {&table.w, &table.dw_dq, &table.phi, &table.dphi_dq}) {
    if (column->size() != table.q.size()) throw InputError("a table's columns differ in length");
  }
  std::string kernel = table.kernel;
  std::replace_if(
      kernel.begin(), kernel.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  std::string text = fmt::format(
      "# format: {}\n# kernel: {}\n# dim: {}\n# order: {}\n# support: {}\n# rows: {}\n"
      "q,w,dw_dq,phi,dphi_dq\n",
      table_format, kernel, table.dim, table.order, table.support, table.q.size());
  for (std::size_t row = 0; row < table.q.size(); ++row) {
    text += fmt::format("{},{},{},{},{}\n", table.q[row], table.w[row], table.dw_dq[row],
                        table.phi[row], table.dphi_dq[row]);
  }
  return text;
}

}  // namespace sphi::filters
