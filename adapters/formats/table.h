#pragma once

#include <filesystem>

#include "formats/options.h"

namespace buoyd {

/// As much of a file's start as it takes to recognise it.
constexpr std::size_t sniffed_bytes = 16384;

/// A file to be read, and what is known of it from outside.
struct Input {
  std::filesystem::path path;
  std::string name;  ///< For messages.
  ReadOptions options{};

  /// Unpacked.
  [[nodiscard]] std::string bytes() const;
  /// Unpacked and decoded.
  [[nodiscard]] std::string text() const;
};

/// A kind of file that is read on its own. NDBC's spectral files come in sets, and are not among these.
struct Format {
  std::string_view name;
  bool binary;  ///< It is recognised by its bytes, and not by its decoded text.
  bool (*recognise)(std::string_view start);
  void (*read)(const Input&, const BatchReceiver&);
};

/// A compact bulletin has its heights in whole feet, so it must not replace the full one that lies beside it.
[[nodiscard]] bool has_finer_twin(std::filesystem::path file);

/// Throws an InputError that lists the formats if the file is in none of them.
[[nodiscard]] const Format& format_of(const Input& input);

}  // namespace buoyd
