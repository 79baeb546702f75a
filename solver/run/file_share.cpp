#include "solver/run/file_share.hpp"

#include <fstream>
#include <sphi/error.hpp>

#include "support/csv_layout.hpp"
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

std::string read_share_of_rows(const std::filesystem::path& file,
                               const std::vector<std::string>& required, const Exchange& exchange) {
  if (!exchange.is_shared()) return support::read_text(file);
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
  const std::size_t mark = text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  const std::size_t header =
      support::find_layout(std::string_view(text).substr(mark), required).header_start;
  if (header == std::string::npos) throw InputError(file.string() + ": there is no header row");
  text.resize(std::min(text.find('\n', mark + header), text.size() - 1) + 1);

  const auto next_line_start = [&](std::uint64_t offset) {
    std::string rest;
    std::getline(stream.seekg(static_cast<std::streamoff>(text.size() + offset - 1)), rest);
    stream.clear();
    return std::min(text.size() + offset + rest.size(), size);
  };
  const auto [begin, end] = exchange.share_of(size - text.size());
  const std::string rows = bytes_between(stream, next_line_start(begin), next_line_start(end));
  if (!stream) throw InputError(file.string() + ": cannot be read");
  text.append(exchange.count_before(std::ranges::count(rows, '\n')), '\n');
  return support::decode_text(text + rows, file.string());
}

}  // namespace sphi::solver
