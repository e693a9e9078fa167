#include "text/tar.h"

#include <charconv>
#include <numeric>
#include <optional>

#include "base/errors.h"
#include "base/strings.h"
#include "text/decode.h"

namespace buoyd::models {
namespace {

constexpr std::size_t block_size = 512;

std::string_view field(std::string_view header, std::size_t offset, std::size_t length) {
  const auto text = header.substr(offset, length);
  return trim(text.substr(0, text.find('\0')));
}

std::optional<std::size_t> octal(std::string_view text) {
  std::size_t value = 0;
  return std::from_chars(text.data(), text.data() + text.size(), value, 8).ec == std::errc{} ? std::optional{value}
                                                                                             : std::nullopt;
}

std::size_t byte_sum(std::string_view bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), std::size_t{0},
                         [](std::size_t sum, char c) { return sum + static_cast<unsigned char>(c); });
}

}  // namespace

std::map<std::string, std::string_view> tar_members(std::string_view bytes, const std::string& source) {
  refuse_empty_or_html(bytes, source);
  std::map<std::string, std::string_view> members;
  while (bytes.size() >= block_size) {
    const auto header = bytes.substr(0, block_size);
    if (byte_sum(header) == 0) return members;
    // The checksum counts its own field as spaces.
    const std::size_t checksum = byte_sum(header) - byte_sum(header.substr(148, 8)) + std::size_t{8} * ' ';
    const auto size = octal(field(header, 124, 12));
    if (!size || octal(field(header, 148, 8)) != checksum)
      throw InputError(source + ": not a tar archive, or a damaged one");
    const std::size_t padded = (*size + block_size - 1) / block_size * block_size;
    if (padded > bytes.size() - block_size) break;
    const auto name = field(header, 0, 100);
    if (header[156] == '0' || header[156] == '\0')
      members[std::string(name.substr(name.rfind('/') + 1))] = bytes.substr(block_size, *size);
    bytes.remove_prefix(block_size + padded);
  }
  throw InputError(source + ": the tar archive is cut short");
}

}  // namespace buoyd::models
