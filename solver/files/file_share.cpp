#include "solver/files/file_share.hpp"

#include <fstream>
#include <sphi/error.hpp>

#include "support/encoding.hpp"

namespace sphi::solver {
namespace {

std::string bytes_between(std::ifstream& stream, std::uint64_t begin, std::uint64_t end) {
  std::string bytes(end - begin, '\0');
  stream.seekg(static_cast<std::streamoff>(begin))
      .read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

}  // namespace

TableShare read_table_share(const std::filesystem::path& file, int dim, const Exchange& exchange) {
  if (!exchange.is_shared()) {
    std::string text = support::read_text(file);
    const TableHead head = read_table_head(text, file.string(), dim);
    return {head, std::move(text.replace(0, head.length, head.csv))};
  }
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(file, error);
  if (error) throw InputError(file.string() + ": " + error.message());
  std::ifstream stream(file, std::ios::binary);
  std::string text = bytes_between(stream, 0, std::min<std::uint64_t>(size, support::mebibyte));
  if (!stream) throw InputError(file.string() + ": cannot be read");
  if (text.find('\0') != std::string::npos || text.find('\n') == std::string::npos) {
    throw InputError(
        file.string() +
        ": several ranks can share only a file in UTF-8, with Unix or Windows line ends");
  }
  const TableHead head =
      read_table_head(support::decode_text(text, file.string()), file.string(), dim);

  // Decoding keeps the lines, but not their lengths.
  std::string line;
  std::uint64_t first = text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  stream.seekg(static_cast<std::streamoff>(first));
  for (auto lines = head.length == 0 ? 0 : std::ranges::count(head.csv, '\n');
       lines > 0 && std::getline(stream, line); --lines)
    first = std::min(first + line.size() + 1, size);
  const auto next_line_start = [&](std::uint64_t offset) {
    stream.clear();
    if (offset == 0) return first;
    std::getline(stream.seekg(static_cast<std::streamoff>(first + offset - 1)), line);
    stream.clear();
    return std::min(first + offset + line.size(), size);
  };
  const auto [begin, end] = exchange.share_of(size - first);
  const std::string rows = bytes_between(stream, next_line_start(begin), next_line_start(end));
  if (!stream) throw InputError(file.string() + ": cannot be read");
  const std::string earlier(exchange.count_before(std::ranges::count(rows, '\n')), '\n');
  return {head, support::decode_text(head.csv + earlier + rows, file.string())};
}

}  // namespace sphi::solver
