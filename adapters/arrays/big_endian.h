#pragma once

#include <cstdint>
#include <string_view>

#include "base/errors.h"

namespace buoyd {

/// Reads XDR, the encoding of both DAP2 and classic NetCDF. Throws InputError at the end of the bytes.
class BigEndianReader {
 public:
  explicit BigEndianReader(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t number(std::size_t width) {
    std::uint64_t value = 0;
    for (const char byte : take(width)) value = value << 8U | static_cast<unsigned char>(byte);
    return value;
  }

  /// `count` bytes, and their padding to a multiple of four.
  std::string_view padded(std::uint64_t count) {
    const auto bytes = take(count);
    take((4 - count % 4) % 4);
    return bytes;
  }

  [[nodiscard]] std::size_t remaining() const { return rest_.size(); }

 private:
  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) throw InputError("the data is cut short");
    const auto bytes = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return bytes;
  }

  std::string_view rest_;
};

}  // namespace buoyd
