#include "support/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <sphi/error.hpp>

namespace sphi::support {
namespace {

/// From the byte-order mark, or else from the zero bytes of a first character in ASCII.
std::string encoding_of(std::string_view bytes) {
  const auto starts = [&](std::string_view pattern) {  // '0' is a zero byte, '?' any other
    return bytes.size() >= pattern.size() &&
           std::equal(pattern.begin(), pattern.end(), bytes.begin(), [](char wanted, char c) {
             return wanted == '?' ? c != 0 : c == (wanted == '0' ? '\0' : wanted);
           });
  };
  if (starts("\xFF\xFE"
             "00") ||
      starts("?000"))
    return "UTF-32LE";
  if (starts("00\xFE\xFF") || starts("000?")) return "UTF-32BE";
  if (starts("\xFF\xFE") || starts("?0")) return "UTF-16LE";
  if (starts("\xFE\xFF") || starts("0?")) return "UTF-16BE";
  return "UTF-8";
}

/// Every byte of UTF-8 that is not valid becomes the unknown character.
std::string to_utf8(std::string& bytes, const std::string& encoding, const std::string& file_name) {
  iconv_t opened = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(fmt::format("{}: this system cannot decode {}", file_name, encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, ::iconv_close);
  std::string text;
  std::string chunk(4096, '\0');
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    ::iconv(converter.get(), &in, &in_left, &out, &out_left);
    text.append(chunk.data(), out);
    if (out != chunk.data()) continue;
    if (encoding != "UTF-8") {
      throw InputError(fmt::format("{}: is not text, or is {} that is damaged or cut short",
                                   file_name, encoding));
    }
    text += unknown_character;
    ++in;
    --in_left;
  }
  return text;
}

/// "\r\n", "\r" and the "\r\r\n" of a twice converted file each become "\n".
void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const std::string_view rest = std::string_view(text).substr(k);
    if (rest.starts_with("\r\n") || rest.starts_with("\r\r\n")) continue;
    text[kept++] = text[k] == '\r' ? '\n' : text[k];
  }
  text.resize(kept);
}

}  // namespace

std::string as_utf8(std::string bytes) { return to_utf8(bytes, "UTF-8", "text"); }

std::string decode_text(std::string bytes, const std::string& file_name) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(file_name + ": is a workbook or an archive; save it as CSV or plain text");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError(file_name + ": is compressed; gunzip it");
  const bool is_ascii =
      std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c != 0 && c < 0x80; });
  std::string text = is_ascii ? std::move(bytes) : to_utf8(bytes, encoding_of(bytes), file_name);
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(byte_order_mark)) {
    start += byte_order_mark.size();
  }
  text.erase(0, start);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\r') != std::string::npos) unify_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const std::string_view before = std::string_view(text).substr(0, zero);
    throw InputError(fmt::format("{}:{}: has a zero byte, so it is damaged or is not text",
                                 file_name, 1 + std::count(before.begin(), before.end(), '\n')));
  }
  return text;
}

}  // namespace sphi::support
