#include "solver/run/vtk.hpp"

#include <fmt/format.h>

#include <bit>
#include <numeric>

#include "solver/run/shared_text.hpp"

namespace sphi::solver {
namespace {

constexpr const char* three_components = " NumberOfComponents=\"3\"";

/// An unstructured grid with a vertex at each point of all ranks.
class VertexGrid {
 public:
  VertexGrid(const Exchange& exchange, const std::vector<Point>& points, std::optional<double> time,
             const char* scalars, const char* vectors)
      : xml_(exchange) {
    xml_.add(
        fmt::format("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                    "byte_order=\"{}\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
                    std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian"));
    if (time) {
      xml_.add("<FieldData>\n");
      add("TimeValue", "Float64", std::vector(exchange.leads() ? 1 : 0, *time),
          " NumberOfTuples=\"1\"");
      xml_.add("</FieldData>\n");
    }
    xml_.add(fmt::format("<Piece NumberOfPoints=\"{0}\" NumberOfCells=\"{0}\">\n<Points>\n",
                         exchange.count(points.size())));
    add("Points", "Float64", points, three_components);
    xml_.add("</Points>\n<Cells>\n");
    const auto first = static_cast<std::int32_t>(exchange.count_before(points.size()));
    std::vector<std::int32_t> sequence(points.size());
    std::iota(sequence.begin(), sequence.end(), first);
    add("connectivity", "Int32", sequence);
    std::iota(sequence.begin(), sequence.end(), first + 1);
    add("offsets", "Int32", sequence);
    constexpr std::uint8_t vertex = 1;
    add("types", "UInt8", std::vector<std::uint8_t>(points.size(), vertex));
    xml_.add(
        fmt::format("</Cells>\n<PointData Scalars=\"{}\" Vectors=\"{}\">\n", scalars, vectors));
  }

  /// In VTK's inline binary form: the byte count and then the bytes, encoded as one stream.
  template <class Value>
  void add(const char* name, const char* type, const std::vector<Value>& values,
           const char* attributes = "") {
    const std::size_t own = values.size() * sizeof(Value);
    const std::uint64_t size = xml_.exchange().count(own);
    std::string bytes(reinterpret_cast<const char*>(&size),
                      xml_.exchange().leads() ? sizeof size : 0);
    bytes.append(reinterpret_cast<const char*>(values.data()), own);
    xml_.add(fmt::format(R"(<DataArray Name="{}" type="{}"{} format="binary">)", name, type,
                         attributes));
    xml_.add_base64(std::move(bytes));
    xml_.add("</DataArray>\n");
  }

  void write(const std::filesystem::path& path) {
    xml_.add("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    xml_.write(path);
  }

 private:
  SharedText xml_;
};

}  // namespace

std::string snapshot_name(std::size_t index, std::string_view kind) {
  return fmt::format("{}_{:06}.vtu", kind, index);
}

void write_vtu(const std::filesystem::path& path, const Snapshot& snapshot,
               const std::vector<Point>& vorticity, const Exchange& exchange) {
  VertexGrid grid(exchange, snapshot.position, snapshot.time, "pressure", "velocity");
  grid.add("id", "Int64", snapshot.id);
  grid.add("velocity", "Float64", snapshot.velocity, three_components);
  grid.add("pressure", "Float64", snapshot.pressure);
  grid.add("density", "Float64", snapshot.density);
  grid.add("mass", "Float64", snapshot.mass);
  if (exchange.any(!vorticity.empty()))
    grid.add("vorticity", "Float64", vorticity, three_components);
  grid.write(path);
}

void write_vtu(const std::filesystem::path& path, const std::vector<Dummy>& dummies,
               std::size_t first_stand_in, const Domain& domain) {
  const auto column = [&](auto value_of) {
    std::vector<std::decay_t<std::invoke_result_t<decltype(value_of), const Dummy&>>> values(
        dummies.size());
    std::ranges::transform(dummies, values.begin(), value_of);
    return values;
  };
  const auto number = [](const Dummy& dummy) { return static_cast<std::int32_t>(dummy.wall); };
  VertexGrid grid(Exchange::alone(),
                  column([&](const Dummy& dummy) { return domain.wrap(dummy.x); }), {}, "wall",
                  "normal");
  grid.add("wall", "Int32", column(number));
  grid.add("normal", "Float64", column(&Dummy::normal), three_components);
  grid.add("depth", "Float64", column(&Dummy::depth));
  grid.add("volume", "Float64", column(&Dummy::volume));
  std::vector<std::uint8_t> one_sided(first_stand_in, 0);
  one_sided.resize(dummies.size(), 1);
  grid.add("one_sided", "UInt8", one_sided);
  grid.write(path);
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
