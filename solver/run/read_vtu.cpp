#include "solver/run/read_vtu.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstring>
#include <pugixml.hpp>
#include <sphi/error.hpp>

#include "support/base64.hpp"
#include "support/files.hpp"

namespace sphi::solver {
namespace {

class VtuReader {
 public:
  explicit VtuReader(const std::filesystem::path& path)
      : path_(path), text_(support::read_bytes(path)) {
    const pugi::xml_parse_result parsed = xml_.load_buffer_inplace(text_.data(), text_.size());
    if (parsed.status != pugi::status_ok) {
      refuse(fmt::format("its XML breaks at byte {}: {}", parsed.offset, parsed.description()));
    }
    const pugi::xml_node file = xml_.child("VTKFile");
    if (!has(file, "type", "UnstructuredGrid")) refuse("it holds no unstructured grid");
    const char* order = std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian";
    if (!has(file, "byte_order", order) || !has(file, "header_type", "UInt64") ||
        !has(file, "compressor", "")) {
      refuse(fmt::format("its data are not uncompressed, {}, with UInt64 headers", order));
    }
    grid_ = file.child("UnstructuredGrid");
  }

  Snapshot snapshot(std::vector<std::array<double, 3>>* vorticity) const {
    const pugi::xml_node piece = grid_.child("Piece");
    const pugi::xml_node data = piece.child("PointData");
    const std::size_t count = piece.attribute("NumberOfPoints").as_ullong();
    Snapshot read;
    std::vector<double> time;
    fill(time, grid_.child("FieldData"), "TimeValue", 1);
    read.time = time[0];
    fill(read.position, piece.child("Points"), "Points", count);
    fill(read.id, data, "id", count, "Int64");
    fill(read.velocity, data, "velocity", count);
    fill(read.pressure, data, "pressure", count);
    fill(read.density, data, "density", count);
    fill(read.mass, data, "mass", count);
    if (vorticity != nullptr && !data.find_child_by_attribute("Name", "vorticity").empty())
      fill(*vorticity, data, "vorticity", count);
    return read;
  }

 private:
  static bool has(pugi::xml_node node, const char* attribute, std::string_view value) {
    return node.attribute(attribute).value() == value;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(
        fmt::format("{} is not a snapshot as sphi run writes them: {}", path_.string(), cause));
  }

  template <class Value>
  void fill(std::vector<Value>& values, pugi::xml_node parent, const char* name, std::size_t count,
            const char* type = "Float64") const {
    const pugi::xml_node array = parent.find_child_by_attribute("DataArray", "Name", name);
    if (!has(array, "type", type) || !has(array, "format", "binary")) {
      refuse(fmt::format("it has no inline binary {} array '{}'", type, name));
    }
    const std::string bytes = support::from_base64(array.child_value());
    constexpr std::size_t header = sizeof(std::uint64_t);
    if (count == 0 || count > bytes.size() || bytes.size() != header + count * sizeof(Value)) {
      refuse(fmt::format("the array '{}' is empty, or does not hold {} values", name, count));
    }
    values.resize(count);
    std::memcpy(values.data(), bytes.data() + header, count * sizeof(Value));
  }

  std::filesystem::path path_;
  std::string text_;
  pugi::xml_document xml_;
  pugi::xml_node grid_;
};

}  // namespace

Snapshot read_vtu(const std::filesystem::path& path,
                  std::vector<std::array<double, 3>>* vorticity) {
  return VtuReader(path).snapshot(vorticity);
}

}  // namespace sphi::solver
