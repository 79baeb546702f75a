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

}  // namespace

std::string snapshot_name(std::size_t index) { return fmt::format("particles_{:06}.vtu", index); }

std::string to_vtu(const Snapshot& snapshot) {
  const std::size_t count = snapshot.id.size();
  const std::string vector = " NumberOfComponents=\"3\"";
  std::string xml = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
      "byte_order=\"{}\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n",
      std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
  xml += data_array("TimeValue", "Float64", std::vector{snapshot.time}, " NumberOfTuples=\"1\"");
  xml += fmt::format("</FieldData>\n<Piece NumberOfPoints=\"{0}\" NumberOfCells=\"{0}\">\n", count);
  xml += "<Points>\n";
  xml += data_array("Points", "Float64", snapshot.position, vector);
  xml += "</Points>\n<Cells>\n";
  std::vector<std::int32_t> sequence(count);
  std::iota(sequence.begin(), sequence.end(), 0);
  xml += data_array("connectivity", "Int32", sequence);
  std::iota(sequence.begin(), sequence.end(), 1);
  xml += data_array("offsets", "Int32", sequence);
  constexpr std::uint8_t vertex = 1;
  xml += data_array("types", "UInt8", std::vector<std::uint8_t>(count, vertex));
  xml += "</Cells>\n<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n";
  xml += data_array("id", "Int64", snapshot.id);
  xml += data_array("velocity", "Float64", snapshot.velocity, vector);
  xml += data_array("pressure", "Float64", snapshot.pressure);
  xml += data_array("density", "Float64", snapshot.density);
  xml += data_array("mass", "Float64", snapshot.mass);
  xml += "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return xml;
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
