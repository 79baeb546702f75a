#include "validation/reference/reference_data.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <sphi/error.hpp>

#include "support/csv.hpp"

namespace sphi::validation {
namespace {

/// Two columns of a file; with a `key` column, only the rows where that has `value`.
struct CurveSource {
  std::string file, x, y;
  std::string key{};
  double value = 0;
  std::string added{};  ///< a column that is added to y
};

std::map<std::string, CurveSource> curve_sources() {
  const std::string martin_moyce = "dambreak_front_martin_moyce1952_n2_2.csv";
  const std::string kleefsman = "spheric2_kleefsman2005.csv";
  std::map<std::string, CurveSource> sources{
      {"ghia-100-u", {"cavity_ghia1982_u.csv", "y", "u_Re100"}},
      {"ghia-100-v", {"cavity_ghia1982_v.csv", "x", "v_Re100"}},
      {"ghia-1000-u", {"cavity_ghia1982_u.csv", "y", "u_Re1000"}},
      {"ghia-1000-v", {"cavity_ghia1982_v.csv", "x", "v_Re1000"}},
      {"botella-1000-u", {"cavity_botella1998_re1000_u.csv", "y", "u"}},
      {"botella-1000-v", {"cavity_botella1998_re1000_v.csv", "x", "v"}},
      {"martin-moyce-small", {martin_moyce, "T", "Z", "a_inch", 1.125}},
      {"martin-moyce-large", {martin_moyce, "T", "Z", "a_inch", 2.25}},
      {"koshizuka-oka", {"dambreak_front_koshizuka_oka1996.csv", "T", "Z"}},
      {"dissipation-400", {"tgv3d_brachet1983_dissipation.csv", "t", "dissipation", "Re", 400}},
      {"dissipation-1600", {"tgv3d_re1600_spectral512.csv", "t", "dissipation"}},
      {"energy-1600", {"tgv3d_re1600_spectral512.csv", "t", "E"}},
      {"square-drag", {.file = "spheric6_drag_re100.csv", .x = "t", .y = "Cd_p", .added = "Cd_v"}},
      {"rolling-tank-pressure", {"spheric10_pressure.csv", "t", "p"}},
  };
  for (const std::string gauge : {"wg1", "wg2", "wg3"}) {
    sources["flume-" + gauge] = {"wavemaker_ciemito.csv", "t", gauge};
  }
  for (const double height : {3, 30, 80}) {
    sources[fmt::format("lobovsky-{:g}mm", height)] = {"dambreak_pressure_lobovsky2014.csv", "T",
                                                       "P", "z_mm", height};
  }
  for (const std::string gauge : {"H2", "H4"}) {
    sources["kleefsman-" + gauge] = {kleefsman, "t_s", gauge + "_m"};
  }
  for (const std::string sensor : {"P1", "P3", "P5", "P7"}) {
    sources["kleefsman-" + sensor] = {kleefsman, "t_s", sensor + "_Pa"};
  }
  return sources;
}

Curve read_curve(const std::filesystem::path& path, const CurveSource& source) {
  const auto csv = support::Csv::read(path, {source.x, source.y});
  const std::vector<double> x = csv.column(source.x);
  std::vector<double> y = csv.column(source.y);
  if (!source.added.empty())
    std::ranges::transform(y, csv.column(source.added), y.begin(), std::plus());
  const auto keys = source.key.empty() ? std::vector<double>{} : csv.column(source.key);
  Curve curve;
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    if (!keys.empty() && keys[row] != source.value) continue;
    if (!curve.x.empty() && x[row] < curve.x.back()) {
      throw InputError(
          fmt::format("{}: {} falls; sort the rows by that column", csv.place(row), source.x));
    }
    curve.add(x[row], y[row]);
  }
  if (curve.x.size() < 3) {
    throw InputError(fmt::format(
        "{}: fewer than three rows{}", path.string(),
        source.key.empty() ? "" : fmt::format(" with {} = {:g}", source.key, source.value)));
  }
  return curve;
}

}  // namespace

ReferenceData::ReferenceData(const std::optional<std::filesystem::path>& folder)
    : curves_(carried_curves()) {
  if (!folder) return;
  std::error_code ignored;
  if (!std::filesystem::is_directory(*folder, ignored)) {
    throw InputError(folder->string() + ": no such folder of reference data");
  }
  bool found = false;
  for (const auto& [name, source] : curve_sources()) {
    if (!std::filesystem::exists(*folder / source.file, ignored)) continue;
    curves_[name] = read_curve(*folder / source.file, source);
    found = true;
  }
  if (!found) {
    throw InputError(fmt::format("{}: holds no file of reference data, such as {}",
                                 folder->string(), file_of("ghia-100-u")));
  }
}

std::optional<Curve> ReferenceData::find(const std::string& name) const {
  if (!curves_.contains(name)) return std::nullopt;
  return curves_.at(name);
}

std::string ReferenceData::checksum(const std::string& name) const {
  const auto curve = find(name);
  if (!curve) return "absent";
  boost::crc_32_type crc;
  crc.process_bytes(curve->x.data(), curve->x.size() * sizeof(double));
  crc.process_bytes(curve->y.data(), curve->y.size() * sizeof(double));
  return fmt::format("{:08x}", crc.checksum());
}

bool ReferenceData::is_carried(const std::string& name) { return carried_curves().contains(name); }

std::string ReferenceData::file_of(const std::string& name) {
  return curve_sources().at(name).file;
}

}  // namespace sphi::validation
