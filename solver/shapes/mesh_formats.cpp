#include "solver/shapes/mesh_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <sphi/error.hpp>

#include "support/encoding.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// Counts a mesh as it is read, and refuses one that is too large before Assimp holds it.
class MeshSize {
 public:
  void add_face(double corners) {
    if (corners > 10000) throw InputError("has a face with more than the limit of 10000 corners");
    add_triangles(corners - 2);
  }
  void add_triangles(double count) {
    triangles_ += count;
    if (triangles_ > 1e7) throw InputError("has more than the limit of ten million triangles");
    if (triangles_ < checked_) return;
    support::require_memory(fmt::format("a mesh of {:.0f} triangles or more", triangles_),
                            1000 * triangles_);
    checked_ = triangles_ + 10000;
  }

 private:
  double triangles_ = 0, checked_ = 10000;
};

/// Takes from the front of the text all before the first separator, and the separator.
std::string_view take_until(std::string_view& text, std::string_view separators) {
  const std::string_view front = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(std::min(text.size(), front.size() + 1));
  return front;
}

std::string_view take_word(std::string_view& line) {
  line = support::trim(line);
  return take_until(line, " \t");
}

std::uint64_t whole_number_at(std::string_view bytes, bool big_endian) {
  std::uint64_t number = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    number =
        256 * number + static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return number;
}

/// The three coordinates that start the rest of a line, written anew: Assimp skips a vertex at
/// ".5".
std::string checked_vertex(std::string_view rest, std::size_t line) {
  std::string plain;
  for (int a = 0; a < 3; ++a) {
    const std::string_view word = take_word(rest);
    const auto value = support::parse_double(word);
    if (!value) {
      throw InputError(fmt::format("line {}: the coordinate {} is not a finite number", line,
                                   support::quote(word)));
    }
    plain += fmt::format(" {:.9g}", *value);
  }
  return plain;
}

/// The corners of an OBJ face, without their normals and textures.
std::string checked_face(std::string_view rest, int vertices, std::size_t line, MeshSize& size) {
  std::string plain;
  int corners = 0;
  for (std::string_view word; !(word = take_word(rest)).empty(); ++corners) {
    const int index = support::parse_int(word.substr(0, word.find('/'))).value_or(0);
    if (index == 0 || index < -vertices) {
      throw InputError(fmt::format("line {}: {} names no vertex", line, support::quote(word)));
    }
    plain += fmt::format(" {}", index < 0 ? vertices + 1 + index : index);
  }
  if (corners < 3)
    throw InputError(fmt::format("line {}: the face has fewer than three corners", line));
  size.add_face(corners);
  return plain;
}

/// One solid, and normals of zero: those of a file are not used, and are often not numbers.
std::string plain_ascii_stl(const std::string& text) {
  std::string plain = "solid mesh\n";
  std::size_t vertices = 0;
  MeshSize size;
  bool ended = false;
  std::string_view rest = text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    std::string_view line = take_until(rest, "\n");
    const std::string keyword = support::lower_case(take_word(line));
    if (keyword == "endfacet" && vertices % 3 != 0) {
      throw InputError(fmt::format("line {}: the facet does not have three vertices", number));
    }
    ended = ended || keyword == "endsolid" || keyword == "end";
    if (keyword != "vertex") continue;
    ended = false;
    if (vertices++ % 3 == 0) {
      size.add_face(3);
      plain += "facet normal 0 0 0\n";
    }
    plain.append("vertex").append(checked_vertex(line, number)).append("\n");
  }
  if (vertices == 0) throw InputError("holds no triangle");
  if (!ended || vertices % 3 != 0) throw InputError("is cut short: it does not end in 'endsolid'");
  return plain + "endsolid mesh\n";
}

/// A binary file may start with "solid" too, and may have bytes after its last triangle.
std::string plain_stl(std::string bytes) {
  constexpr std::size_t header = 84;
  const std::uint64_t count =
      bytes.size() < header ? 0 : whole_number_at(bytes.substr(80, 4), false);
  const std::uint64_t size = header + 50 * count;
  if (count > 0 && size <= bytes.size()) {
    MeshSize().add_triangles(static_cast<double>(count));
    bytes.resize(size);
    return bytes.replace(0, 80, 80, ' ');
  }
  const bool is_utf16 = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  if (is_utf16 || bytes.find('\0') == std::string::npos)
    return plain_ascii_stl(support::decode_text(std::move(bytes), "as text"));
  if (count == 0) throw InputError("holds no triangle");
  throw InputError(
      fmt::format("is cut short, or is no STL file: its {} triangles need {} bytes, and it has {}",
                  count, size, bytes.size()));
}

/// Vertices and faces alone, so that no file of materials is sought.
std::string plain_obj(std::string text) {
  for (std::size_t k = 0; (k = text.find("\\\n", k)) != std::string::npos;)
    text.replace(k, 2, "  ");
  std::string plain;
  MeshSize size;
  int vertices = 0;
  std::string_view rest = text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    std::string_view line = take_until(rest, "\n");
    line = take_until(line, "#");
    const std::string_view keyword = take_word(line);
    if (keyword == "v") {
      plain.append("v").append(checked_vertex(line, number)).append("\n");
      ++vertices;
    }
    if (keyword == "f")
      plain.append("f").append(checked_face(line, vertices, number, size)).append("\n");
  }
  if (plain.find('f') == std::string::npos) throw InputError("holds no triangle");
  return plain;
}

struct PlyElement {
  struct Property {
    std::size_t count_bytes;  ///< 0 unless it is a list
    std::size_t value_bytes;
  };
  std::string name;
  std::uint64_t count;
  std::vector<Property> properties{};
};

std::size_t ply_type_bytes(std::string_view type) {
  static const std::map<std::string_view, std::size_t> bytes{
      {"char", 1},  {"uchar", 1},   {"int8", 1},   {"uint8", 1},  {"short", 2}, {"ushort", 2},
      {"int16", 2}, {"uint16", 2},  {"int", 4},    {"uint", 4},   {"int32", 4}, {"uint32", 4},
      {"float", 4}, {"float32", 4}, {"double", 8}, {"float64", 8}};
  if (!bytes.contains(type))
    throw InputError("its header has the unknown type " + support::quote(type));
  return bytes.at(type);
}

/// Goes through the data of a PLY file, to see that all which its header promises is there.
class PlyBody {
 public:
  PlyBody(std::string_view data, std::string_view format) : rest_(data), format_(format) {}

  void pass(const PlyElement& element) {
    name_ = element.name;
    if (element.count > 0 && element.properties.empty()) refuse();
    for (std::uint64_t k = 0; k < element.count; ++k) {
      if (format_ == "ascii") line_ = take_until(rest_, "\n");
      for (const auto& [count_bytes, value_bytes] : element.properties) {
        const double count = count_bytes == 0 ? 1 : take(count_bytes);
        if (count_bytes > 0 && &count_bytes == &element.properties[0].count_bytes &&
            name_ == "face") {
          if (count < 3) refuse();
          size_.add_face(count);
        }
        for (std::int64_t value = 0; static_cast<double>(value) < count; ++value) take(value_bytes);
      }
    }
  }

 private:
  [[noreturn]] void refuse() const {
    throw InputError(fmt::format(
        "is cut short, or has something other than finite numbers, in its list of each {}",
        support::quote(name_)));
  }

  /// The next value, which in a binary file is right only if it is a count.
  double take(std::size_t bytes) {
    if (format_ == "ascii") {
      const auto value = support::parse_double(take_word(line_));
      if (!value) refuse();
      return *value;
    }
    if (rest_.size() < bytes) refuse();
    const auto value = whole_number_at(rest_.substr(0, bytes), format_ == "binary_big_endian");
    rest_.remove_prefix(bytes);
    return static_cast<double>(value);
  }

  std::string_view rest_, format_, line_, name_;
  MeshSize size_;
};

/// The header without its comments, and the data as it is.
std::string plain_ply(std::string_view rest) {
  if (support::trim(take_until(rest, "\n")) != "ply")
    throw InputError("is no PLY file: it does not start with 'ply'");
  std::string header = "ply\n";
  std::string_view format;
  std::vector<PlyElement> elements;
  for (std::string_view keyword; keyword != "end_header";) {
    if (rest.empty()) throw InputError("is cut short: it has no 'end_header'");
    const std::string_view whole = support::trim(take_until(rest, "\n"));
    std::string_view line = whole;
    keyword = take_word(line);
    const std::string_view word = take_word(line);
    if (keyword == "format") {
      format = word;
    } else if (keyword == "element") {
      const int count = support::parse_int(take_word(line)).value_or(-1);
      if (count < 0) throw InputError("its header has no count in " + support::quote(whole));
      elements.push_back({std::string(word), static_cast<std::uint64_t>(count)});
    } else if (keyword == "property" && !elements.empty()) {
      const std::size_t count_bytes = word == "list" ? ply_type_bytes(take_word(line)) : 0;
      elements.back().properties.push_back(
          {count_bytes, ply_type_bytes(word == "list" ? take_word(line) : word)});
    } else if (keyword != "end_header") {
      continue;
    }
    header.append(whole).append("\n");
  }
  // After a bare line feed, Assimp would drop a first byte of the data that is one too.
  if (format != "ascii") {
    header.back() = '\r';
    header.push_back('\n');
  }
  PlyBody body(rest, format);
  for (const PlyElement& element : elements) body.pass(element);
  return header.append(rest).append("\n");
}

}  // namespace

std::string plain_mesh_bytes(std::string bytes, const std::string& format) {
  if (bytes.empty()) throw InputError("is empty");
  if (format == "stl") return plain_stl(std::move(bytes));
  if (format == "obj") return plain_obj(support::decode_text(std::move(bytes), "as text"));
  return plain_ply(bytes);
}

}  // namespace sphi::solver
