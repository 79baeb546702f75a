#include "solver/run/vtk.hpp"

#include <fmt/core.h>

#include <bit>
#include <numeric>

#include "support/base64.hpp"

namespace sphi::solver {
namespace {

/// VTK's inline binary form: the byte count and then the bytes, encoded as one stream.
template <class Value>
std::string data_array(const char* name, const char* type, const std::vector<Value>& values,
                       const std::string& attributes = "") {
  const std::uint64_t size = values.size() * sizeof(Value);
  std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(values.data()), size);
  return fmt::format("<DataArray Name=\"{}\" type=\"{}\"{} format=\"binary\">{}</DataArray>\n",
                     name, type, attributes, support::to_base64(bytes));
}

constexpr const char* three_components = " NumberOfComponents=\"3\"";

/// An unstructured grid with a vertex at each point. The other two arguments are whole elements.
std::string vertex_grid(const std::string& field_data, const std::vector<Point>& points,
                        const std::string& point_data) {
  const std::size_t count = points.size();
  std::string xml = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
      "byte_order=\"{}\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
      std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
  xml += field_data;
  xml += fmt::format("<Piece NumberOfPoints=\"{0}\" NumberOfCells=\"{0}\">\n<Points>\n", count);
  xml += data_array("Points", "Float64", points, three_components);
  xml += "</Points>\n<Cells>\n";
  std::vector<std::int32_t> sequence(count);
  std::iota(sequence.begin(), sequence.end(), 0);
  xml += data_array("connectivity", "Int32", sequence);
  std::iota(sequence.begin(), sequence.end(), 1);
  xml += data_array("offsets", "Int32", sequence);
  constexpr std::uint8_t vertex = 1;
  xml += data_array("types", "UInt8", std::vector<std::uint8_t>(count, vertex));
  xml += "</Cells>\n";
  xml += point_data;
  xml += "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return xml;
}

}  // namespace

std::string snapshot_name(std::size_t index, std::string_view kind) {
  return fmt::format("{}_{:06}.vtu", kind, index);
}

std::string to_vtu(const Snapshot& snapshot, const std::vector<Point>& vorticity) {
  const std::string time =
      data_array("TimeValue", "Float64", std::vector{snapshot.time}, " NumberOfTuples=\"1\"");
  std::string data = "<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n";
  data += data_array("id", "Int64", snapshot.id);
  data += data_array("velocity", "Float64", snapshot.velocity, three_components);
  data += data_array("pressure", "Float64", snapshot.pressure);
  data += data_array("density", "Float64", snapshot.density);
  data += data_array("mass", "Float64", snapshot.mass);
  if (!vorticity.empty()) data += data_array("vorticity", "Float64", vorticity, three_components);
  data += "</PointData>\n";
  return vertex_grid("<FieldData>\n" + time + "</FieldData>\n", snapshot.position, data);
}

std::string to_vtu(const std::vector<Dummy>& dummies, std::size_t first_stand_in,
                   const Domain& domain) {
  const auto column = [&](auto value_of) {
    std::vector<std::decay_t<std::invoke_result_t<decltype(value_of), const Dummy&>>> values(
        dummies.size());
    std::ranges::transform(dummies, values.begin(), value_of);
    return values;
  };
  const auto number = [](const Dummy& dummy) { return static_cast<std::int32_t>(dummy.wall); };
  std::string data = "<PointData Scalars=\"wall\" Vectors=\"normal\">\n";
  data += data_array("wall", "Int32", column(number));
  data += data_array("normal", "Float64", column(&Dummy::normal), three_components);
  data += data_array("depth", "Float64", column(&Dummy::depth));
  data += data_array("volume", "Float64", column(&Dummy::volume));
  std::vector<std::uint8_t> one_sided(first_stand_in, 0);
  one_sided.resize(dummies.size(), 1);
  data += data_array("one_sided", "UInt8", one_sided);
  data += "</PointData>\n";
  return vertex_grid("", column([&](const Dummy& dummy) { return domain.wrap(dummy.x); }), data);
}

std::string to_pvd(std::span<const double> times) {
  std::string xml =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
  for (std::size_t k = 0; k < times.size(); ++k) {
    xml += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", times[k], snapshot_name(k));
  }
  return xml + "</Collection>\n</VTKFile>\n";
}

}  // namespace sphi::solver
