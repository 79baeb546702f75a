#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace sphi::support {

inline constexpr std::size_t mebibyte = 1U << 20U;

/// A file of at most `limit` bytes, or a pipe of at most 64 MiB. Throws InputError.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = 16384 * mebibyte);

/// A user's text file, as UTF-8 with "\n" line ends: see decode_text. Throws InputError.
std::string read_text(const std::filesystem::path& path, std::size_t limit = 1024 * mebibyte);

/// Replaces the file in one step, so that a failure leaves the old one whole, and keeps its mode.
/// Follows symbolic links, and writes straight to a pipe or a device. Throws RunError.
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// The same for one piece after another, which saves a copy of them all.
void write_pieces(const std::filesystem::path& path, std::span<const std::string_view> pieces);

/// The steps of that, for a file that others add to before it takes its place.
std::filesystem::path partial_of(const std::filesystem::path& path);
void write_partial(const std::filesystem::path& path, std::span<const std::string_view> pieces);
void replace_by_partial(const std::filesystem::path& path);

/// Creates the folder and its parents where they are missing. Throws RunError.
void make_folder(const std::filesystem::path& path);

}  // namespace sphi::support
