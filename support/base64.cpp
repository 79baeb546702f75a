#include "support/base64.hpp"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <sphi/error.hpp>

namespace sphi::support {

using boost::archive::iterators::base64_from_binary;
using boost::archive::iterators::binary_from_base64;
using boost::archive::iterators::transform_width;

std::string to_base64(std::string_view bytes) {
  using Encoder = base64_from_binary<transform_width<const char*, 6, 8>>;
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  std::copy(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()), text.begin());
  return text;
}

std::string from_base64(std::string_view text) {
  using Decoder = transform_width<binary_from_base64<const char*>, 8, 6>;
  std::string bytes;
  while (!text.empty()) {
    std::string digits(text.substr(0, text.find('=')));
    text.remove_prefix(std::min(digits.size() + 1, text.size()));
    std::erase_if(digits, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
    const std::size_t count = digits.size() * 3 / 4;
    bytes.resize(bytes.size() + count);
    try {
      std::copy_n(Decoder(digits.data()), count, bytes.data() + bytes.size() - count);
    } catch (const boost::archive::iterators::dataflow_exception&) {
      throw InputError("it has a character that is not base64");
    }
  }
  return bytes;
}

}  // namespace sphi::support
