#include "solver/files/vtu.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <pugixml.hpp>
#include <set>
#include <sphi/error.hpp>

#include "support/base64.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

template <class Number>
Number stored_number(const char* bytes, bool swapped) {
  std::array<char, sizeof(Number)> own{};
  std::memcpy(own.data(), bytes, own.size());
  if (swapped) std::ranges::reverse(own);
  return std::bit_cast<Number>(own);
}

struct NumberType {
  std::size_t bytes;
  double (*read)(const char*, bool swapped);

  template <class Number>
  static NumberType of() {
    return {sizeof(Number), [](const char* at, bool swapped) {
              return static_cast<double>(stored_number<Number>(at, swapped));
            }};
  }
};

const std::map<std::string_view, NumberType>& number_types() {
  static const std::map<std::string_view, NumberType> types{
      {"Float64", NumberType::of<double>()},     {"Float32", NumberType::of<float>()},
      {"Int64", NumberType::of<std::int64_t>()}, {"UInt64", NumberType::of<std::uint64_t>()},
      {"Int32", NumberType::of<std::int32_t>()}, {"UInt32", NumberType::of<std::uint32_t>()},
      {"Int16", NumberType::of<std::int16_t>()}, {"UInt16", NumberType::of<std::uint16_t>()},
      {"Int8", NumberType::of<std::int8_t>()},   {"UInt8", NumberType::of<std::uint8_t>()}};
  return types;
}

std::string_view attribute_of(pugi::xml_node node, const char* name) {
  return node.attribute(name).value();
}

std::string_view take_bytes(std::string_view& data, std::uint64_t count) {
  if (count > data.size()) throw InputError("it is cut short");
  data.remove_prefix(count);
  return {data.data() - count, count};
}

/// A word that is no finite number gives NaN, which only a column that is used may not hold.
std::vector<double> numbers_in_text(std::string_view text) {
  std::vector<double> values;
  while (!(text = support::trim(text)).empty()) {
    const auto word =
        take_bytes(text, std::clamp<std::size_t>(text.find_first_of(" \t\r\n"), 1, text.size()));
    values.push_back(
        support::parse_double(word).value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  return values;
}

class VtuReader {
 public:
  explicit VtuReader(std::string_view bytes) {
    load_xml(bytes);
    file_ = xml_.child("VTKFile");
    if (attribute_of(file_, "type") != "UnstructuredGrid")
      throw InputError("it holds no unstructured grid");
    swapped_ = (attribute_of(file_, "byte_order") == "BigEndian") !=
               (std::endian::native == std::endian::big);
    const std::string_view compressor = attribute_of(file_, "compressor");
    compressed_ = !compressor.empty();
    if (compressed_ && compressor != "vtkZLibDataCompressor")
      throw InputError(fmt::format("it is compressed by {}; save it with zlib, or without",
                                   support::quote(compressor)));
    for (const pugi::xpath_node& array : file_.select_nodes(".//*[@offset]"))
      offsets_.insert(array.node().attribute("offset").as_ullong());
  }

  PointArrays read() {
    PointArrays all;
    const pugi::xml_node grid = file_.child("UnstructuredGrid");
    if (const auto time =
            grid.child("FieldData").find_child_by_attribute("DataArray", "Name", "TimeValue"))
      all.time = values_of(time, "TimeValue", 1)[0];
    for (const pugi::xml_node piece : grid.children("Piece")) {
      const std::size_t count = piece.attribute("NumberOfPoints").as_uint();
      if (count == 0) continue;
      all.points += count;
      append(all, "Points", piece.child("Points").child("DataArray"), count);
      for (const pugi::xml_node array : piece.child("PointData").children("DataArray")) {
        if (number_types().contains(attribute_of(array, "type")))
          append(all, array.attribute("Name").value(), array, count);
      }
    }
    if (all.points == 0) throw InputError("it holds no point");
    if (all.arrays["Points"].components != 3)
      throw InputError("its points do not have three coordinates");
    for (const auto& [name, array] : all.arrays) {
      if (array.values.size() != all.points * array.components)
        throw InputError(
            fmt::format("not every piece has the array {} once", support::quote(name)));
    }
    return all;
  }

 private:
  /// Appended data begin after an underscore. Raw ones are not XML.
  void load_xml(std::string_view bytes) {
    const std::size_t mark = bytes.find('_', bytes.find("<AppendedData"));
    std::string closed;
    if (mark != std::string_view::npos) {
      appended_ = bytes.substr(mark + 1);
      appended_ = appended_.substr(0, appended_.rfind("</AppendedData>"));
      bytes = closed = std::string(bytes.substr(0, mark)) + "</AppendedData></VTKFile>";
    }
    const pugi::xml_parse_result parsed = xml_.load_buffer(bytes.data(), bytes.size());
    if (parsed.status != pugi::status_ok)
      throw InputError(
          fmt::format("its XML breaks at byte {}: {}", parsed.offset, parsed.description()));
  }

  void append(PointArrays& all, const std::string& name, pugi::xml_node node, std::size_t count) {
    PointArrays::Array& array = all.arrays[name];
    const std::size_t components = node.attribute("NumberOfComponents").as_uint(1);
    if (components == 0 || (!array.values.empty() && components != array.components))
      throw InputError(
          fmt::format("the array {} has a wrong number of components", support::quote(name)));
    array.components = components;
    const std::vector<double> values = values_of(node, name, count * components);
    array.values.insert(array.values.end(), values.begin(), values.end());
  }

  std::vector<double> values_of(pugi::xml_node array, const std::string& name,
                                std::size_t count) try {
    const auto type = number_types().find(attribute_of(array, "type"));
    if (type == number_types().end()) throw InputError("it is missing, or holds no numbers");
    // The array is held as bytes, as numbers, and as columns.
    if ((memory_ -= 24 * static_cast<double>(count)) < 0)
      throw InputError("there is not the memory for it");
    std::vector<double> values;
    if (attribute_of(array, "format") == "ascii") {
      values = numbers_in_text(array.child_value());
    } else {
      const auto [size, read] = type->second;
      const std::string bytes = bytes_of(array, count * size);
      values.resize(bytes.size() / size);
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = read(&bytes[k * size], swapped_);
    }
    if (values.size() != count)
      throw InputError(fmt::format("it holds {} values, not {}", values.size(), count));
    return values;
  } catch (const InputError& error) {
    throw InputError(fmt::format("the array {}: {}", support::quote(name), error.what()));
  }

  std::string bytes_of(pugi::xml_node array, std::size_t expected) const {
    if (attribute_of(array, "format") != "appended")
      return unpacked(support::from_base64(array.child_value()), expected);
    const std::uint64_t offset = array.attribute("offset").as_ullong();
    const auto next = offsets_.upper_bound(offset);
    std::string_view data = appended_.substr(0, next == offsets_.end() ? appended_.size() : *next);
    take_bytes(data, offset);
    if (attribute_of(file_.child("AppendedData"), "encoding") == "raw")
      return unpacked(data, expected);
    return unpacked(support::from_base64(data), expected);
  }

  std::uint64_t take_size(std::string_view& data) const {
    if (attribute_of(file_, "header_type") == "UInt64")
      return stored_number<std::uint64_t>(take_bytes(data, 8).data(), swapped_);
    return stored_number<std::uint32_t>(take_bytes(data, 4).data(), swapped_);
  }

  /// Plain data follow their size. Compressed ones follow the number of blocks, the size of each
  /// and of the last, and then each block's compressed size.
  std::string unpacked(std::string_view data, std::size_t expected) const {
    const std::uint64_t first = take_size(data);
    if (!compressed_) return std::string(take_bytes(data, first));
    take_size(data);
    take_size(data);
    std::vector<std::uint64_t> blocks;
    while (blocks.size() < first) blocks.push_back(take_size(data));
    constexpr std::size_t best_ratio = 1032;  // of deflate
    std::string bytes(std::min(expected, best_ratio * data.size()), '\0');
    std::size_t filled = 0;
    for (const std::uint64_t size : blocks) {
      uLongf room = bytes.size() - filled;
      if (::uncompress(reinterpret_cast<Bytef*>(bytes.data() + filled), &room,
                       reinterpret_cast<const Bytef*>(take_bytes(data, size).data()),
                       size) != Z_OK) {
        throw InputError("its compressed data are damaged, or too long");
      }
      filled = std::min<std::size_t>(filled + room, bytes.size());
    }
    bytes.resize(filled);
    return bytes;
  }

  pugi::xml_document xml_;
  pugi::xml_node file_;
  std::string_view appended_;
  std::set<std::uint64_t> offsets_;
  bool swapped_ = false, compressed_ = false;
  double memory_ = support::available_memory();  ///< that is left
};

}  // namespace

PointArrays parse_vtu(std::string_view bytes) { return VtuReader(bytes).read(); }

}  // namespace sphi::solver
