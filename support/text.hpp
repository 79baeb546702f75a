#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

/// The text without the white space at its ends.
std::string_view trim(std::string_view text);

/// The text with A to Z as a to z.
std::string lower_case(std::string_view text);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// A user's text for a message: in quotes, on one line, and cut short if long.
std::string quote(std::string_view text);

/// The whole text as a finite decimal number, in any locale.
std::optional<double> parse_double(std::string_view text);
std::optional<int> parse_int(std::string_view text);

/// The known word that `word` is most likely a slip for, if any is close.
std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& known);

/// The end of a message on an unknown word: "did you mean 'x'?", or else "known: a, b, c".
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace sphi::support
