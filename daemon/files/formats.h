#pragma once

#include <filesystem>

#include "monitor/batch.h"

namespace buoyd {

/// A file to be read, and what is known of it from outside.
struct Input {
  std::filesystem::path path;
  std::string name;  ///< For messages.

  /// Unpacked.
  [[nodiscard]] std::string bytes() const;
  /// Unpacked and decoded.
  [[nodiscard]] std::string text() const;
};

/// A kind of file that is read on its own. NDBC's spectral files come in sets, and are not among these.
struct Format {
  std::string_view name;
  bool (*recognise)(std::string_view first_bytes, std::string_view first_text);
  void (*read)(const Input&, const BatchReceiver&);
};

/// Null if no format fits the start of the unpacked file.
[[nodiscard]] const Format* find_format(const std::string& first_bytes);

/// For a message about a file that is none of them.
[[nodiscard]] std::string format_names();

}  // namespace buoyd
