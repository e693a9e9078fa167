#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace buoyd {

/// A unit as people write it, and how its numbers become ours: `value * scale + offset`.
struct WrittenUnit {
  std::string_view ours;
  std::string_view name;
  double scale = 1;
  double offset = 0;

  bool operator==(const WrittenUnit&) const = default;
};

/// Lower-case letters and digits, with one underscore for each run of anything else: `Hs (°T)` gives `hs_degt`.
[[nodiscard]] std::string plain_words(std::string_view text);
/// The same with no underscores, so that `WaveHeight` and `wave height` are one name.
[[nodiscard]] std::string plain_name(std::string_view text);
/// Whether a list of words between single spaces has this one.
[[nodiscard]] bool list_has(std::string_view list, std::string_view word);

/// The unit that the text spells, among those that can be turned into `ours`.
[[nodiscard]] std::optional<WrittenUnit> written_unit(std::string_view text, std::string_view ours);
[[nodiscard]] bool is_written_unit(std::string_view text);
/// `m, cm, mm, ft`.
[[nodiscard]] std::string written_unit_names(std::string_view ours);

}  // namespace buoyd
