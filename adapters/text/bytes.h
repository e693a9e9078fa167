#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace buoyd {

/// The most that one text file or reply may hold once unpacked. A year of half-hourly spectra is under 20 MB.
constexpr std::size_t max_input_bytes = std::size_t{256} << 20U;

/// Throws InputError, naming the file, if it cannot be read or is larger than `limit`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t limit = max_input_bytes);

/// Up to `count` bytes from the start of a file, unpacked if it is gzipped.
[[nodiscard]] std::string read_file_start(const std::filesystem::path& path, std::size_t count);

/// Throws Error, naming the file, if it cannot be written whole.
void write_file(const std::filesystem::path& path, std::string_view bytes);

[[nodiscard]] bool is_gzip(std::string_view bytes);
[[nodiscard]] bool is_gzip_file(const std::filesystem::path& path);

/// Returns anything that is not gzip unchanged. Throws InputError for a damaged or cut stream, or one past `limit`.
[[nodiscard]] std::string gunzip(std::string bytes, std::string_view source, std::size_t limit = max_input_bytes);

[[nodiscard]] std::string gzip(std::string_view bytes);

}  // namespace buoyd
