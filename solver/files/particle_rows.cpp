#include "solver/files/particle_rows.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/files/column_names.hpp"
#include "solver/files/file_share.hpp"
#include "solver/files/vtu.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// A rank's share of a file, by the file's own headings.
struct GivenTable {
  TableHead head;
  std::string header_place;
  std::function<std::vector<double>(const std::string& heading)> column;
  std::function<std::string(std::size_t row)> place;
};

bool is_position(const std::string& heading) {
  return our_column(heading).find_first_of("xyz") == 0;
}

GivenTable text_table(const std::filesystem::path& path, int dim, const Exchange& exchange) {
  const auto [head, text] = read_table_share(path, dim, exchange);
  if (text.find("\nITEM:") != std::string::npos)
    throw InputError(path.string() +
                     ": the dump holds several time steps; keep the one to start from");
  std::vector<std::string> axes;
  std::ranges::copy_if(head.headings, std::back_inserter(axes), is_position);
  if (axes.empty()) axes = {"x"};
  const auto csv = std::make_shared<support::Csv>(
      support::Csv::parse(text, path.string(), axes, head.length == 0 ? 0 : 1));
  if (const std::uint64_t rows = exchange.count(csv->rows()); rows != head.rows.value_or(rows))
    throw InputError(
        fmt::format("{}: announces {} particles, and holds {}", path.string(), *head.rows, rows));
  return {head, fmt::format("{}:{}", path.string(), head.header_line),
          [csv](const std::string& heading) { return csv->column(heading); },
          [csv](std::size_t row) { return csv->place(row); }};
}

/// The components of an array are headed as ParaView heads them: "velocity:0".
GivenTable vtu_table(const std::filesystem::path& path, const Exchange& exchange) {
  const std::string bytes = support::read_bytes(path);
  const auto file = std::make_shared<PointArrays>();
  try {
    *file = parse_vtu(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
  TableHead head{.time = file->time};
  std::map<std::string, std::pair<const PointArrays::Array*, std::size_t>> sources;
  for (const auto& [name, array] : file->arrays) {
    for (std::size_t c = 0; c < array.components; ++c) {
      head.headings.push_back(array.components == 1 ? name : fmt::format("{}:{}", name, c));
      sources[head.headings.back()] = {&array, c};
    }
  }
  head.units.resize(head.headings.size());
  const auto share = exchange.share_of(file->points);
  const auto place = [path, share](std::size_t row) {
    return fmt::format("{}: point {}", path.string(), share.first + row);
  };
  const auto column = [file, sources, share, place](const std::string& heading) {
    const auto [array, c] = sources.at(heading);
    std::vector<double> values(share.second - share.first);
    for (std::size_t row = 0; row < values.size(); ++row) {
      values[row] = array->values[(share.first + row) * array->components + c];
      if (!std::isfinite(values[row]))
        throw InputError(
            fmt::format("{}: {} is not a finite number", place(row), support::quote(heading)));
    }
    return values;
  };
  return {head, path.string(), column, place};
}

bool is_si_or_none(std::string unit) {
  std::erase_if(unit, [](char c) { return c == '^' || c == ' ' || c == '*'; });
  constexpr std::array units{"",     "-",  "1",     "m",     "m/s",   "ms-1", "Pa",
                             "N/m2", "kg", "kg/m3", "kg/m³", "kgm-3", "m2",   "m3"};
  return std::ranges::count(units, unit) > 0;
}

class RowReader {
 public:
  RowReader(const PlacedFile& file, int dim, const Exchange& exchange)
      : file_(file),
        dim_(dim),
        exchange_(exchange),
        table_(support::lower_case(file.path.extension().string()) == ".vtu"
                   ? vtu_table(file.path, exchange)
                   : text_table(file.path, dim, exchange)),
        rows_{.place = table_.place, .time = table_.head.time} {}

  ParticleRows read(Role role) {
    read_columns(role);
    const bool tells_walls =
        served_["x"].starts_with("Pos.x") && std::ranges::count(table_.head.headings, "Type") > 0;
    if (tells_walls) keep_type(role);
    if (dim_ == 2 && varies("z") && !varies("y")) lay_flat();
    for (int a = dim_; a < 3; ++a) drop_axis(a);
    name_unused_columns(tells_walls);
    return std::move(rows_);
  }

 private:
  void warn(const std::string& text) {
    rows_.warnings.push_back(file_.path.string() + ": " + text);
  }

  void read_columns(Role role) {
    const TableHead& head = table_.head;
    std::vector<std::string> wanted = head.headings;
    if (role == Role::wall) std::erase_if(wanted, std::not_fn(is_position));
    try {
      served_ = match_columns(wanted, dim_);
      for (int a = 0; a < dim_; ++a) {
        if (served_.contains({"xyz"[a]})) continue;
        throw InputError(fmt::format("no column '{}' in the header row {}", "xyz"[a],
                                     support::quote(support::join(head.headings, ","))));
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", table_.header_place, error.what()));
    }
    for (const auto& [ours, heading] : served_) {
      std::vector<double>& values = rows_.columns[ours] = table_.column(heading);
      const std::size_t axis = std::string_view("xyz").find(ours);
      if (axis < 3 && head.scaled_by) {
        for (double& x : values) x = head.scaled_by->min[axis] + x * head.scaled_by->size()[axis];
      }
      const std::string& unit =
          head.units[std::ranges::find(head.headings, heading) - head.headings.begin()];
      if (is_si_or_none(unit) || (axis < 3 && file_.scale != 1)) continue;
      warn(fmt::format("{} is in {}, and is taken as it stands{}", ours, support::quote(unit),
                       axis < 3 ? "; `scale` converts positions" : ""));
    }
  }

  /// The types of DualSPHysics are 0, 1 and 2 for fixed, moving and floating walls, and 3 for
  /// fluid.
  void keep_type(Role role) {
    const std::vector<double> type = table_.column("Type");
    std::vector<std::size_t> kept;
    for (std::size_t row = 0; row < type.size(); ++row) {
      if ((type[row] == 3) == (role == Role::fluid)) kept.push_back(row);
    }
    if (!exchange_.any(!kept.empty())) return;
    for (auto& column : rows_.columns) {
      for (std::size_t k = 0; k < kept.size(); ++k) column.second[k] = column.second[kept[k]];
      column.second.resize(kept.size());
    }
    if (const std::uint64_t others = exchange_.count(type.size() - kept.size());
        others > 0 && role == Role::fluid)
      warn(
          fmt::format("the block leaves out {} particles whose Type is a wall's; a [[wall]] with "
                      "this file takes them",
                      others));
    rows_.place = [kept, place = table_.place](std::size_t row) { return place(kept[row]); };
  }

  /// The least and the greatest value on any rank.
  std::pair<double, double> range_of(const std::vector<double>& values) const {
    Box range;
    for (const double value : values) range.include({value, 0, 0});
    range = exchange_.merge(range);
    return {range.min[0], range.max[0]};
  }

  bool varies(const std::string& ours) const {
    if (!rows_.columns.contains(ours)) return false;
    const auto [least, most] = range_of(rows_.columns.at(ours));
    return least < most;
  }

  /// A 2D flow of DualSPHysics lies in the x–z plane.
  void lay_flat() {
    for (const auto& [ours, given] : {std::pair{"y", "z"}, {"v", "w"}}) {
      auto first = rows_.columns.extract(ours);
      auto second = rows_.columns.extract(given);
      if (first) rows_.columns[given] = std::move(first.mapped());
      if (second) rows_.columns[ours] = std::move(second.mapped());
    }
  }

  void drop_axis(int a) {
    const std::string axis{"xyz"[a]};
    const std::string component{"uvw"[a]};
    if (varies(axis)) {
      warn(fmt::format("the particles vary along {}, which a {}D case does not use", axis, dim_));
    } else {
      rows_.columns.erase(axis);
    }
    if (const auto speeds = rows_.columns.extract(component);
        speeds && range_of(speeds.mapped()) != std::pair(0.0, 0.0))
      warn(fmt::format("the velocity {} is not zero, and a {}D case does not use it", component,
                       dim_));
  }

  void name_unused_columns(bool type_is_used) {
    std::vector<std::string> unused;
    for (const std::string& heading : table_.head.headings) {
      const auto ours = served_.find(our_column(heading));
      if (is_bookkeeping(heading) || (ours != served_.end() && ours->second == heading)) continue;
      if (heading == "Type" && type_is_used) continue;
      if (heading == "type" && table_.head.rows) {  // of LAMMPS, which always writes it
        const auto [least, most] = range_of(table_.column(heading));
        if (least >= most) continue;
      }
      unused.push_back(support::quote(heading));
    }
    if (!unused.empty()) warn("these columns are not used: " + support::join(unused));
  }

  const PlacedFile& file_;
  int dim_;
  const Exchange& exchange_;
  GivenTable table_;
  ParticleRows rows_;
  std::map<std::string, std::string> served_;
};

}  // namespace

std::vector<Point> ParticleRows::vectors(std::string_view letters, int dim) const {
  std::vector<Point> all(size());
  for (int a = 0; a < dim; ++a) {
    const auto column = columns.find({letters[a]});
    for (std::size_t row = 0; column != columns.end() && row < all.size(); ++row)
      all[row][a] = column->second[row];
  }
  return all;
}

ParticleRows read_particle_rows(const PlacedFile& file, int dim, Role role,
                                const Exchange& exchange) {
  return RowReader(file, dim, exchange).read(role);
}

}  // namespace sphi::solver
