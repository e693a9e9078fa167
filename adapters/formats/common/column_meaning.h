#pragma once

#include <string>

#include "data/quantity.h"

namespace buoyd {

/// What a column of a table can be read as.
enum class ColumnRole : std::uint8_t {
  ignored,
  quantity,
  mean_period,     ///< Tm01, kept only to estimate Te.
  third_height,    ///< H1/3, which stands in where a row has no Hm0.
  peak_frequency,  ///< One over Tp.
  time,
  cycle,
  station,
  flag,
  estimated,  ///< Our own mark of values that were not measured.
};

struct ColumnMeaning {
  ColumnRole role = ColumnRole::ignored;
  Quantity quantity{};   ///< Of a column of numbers: the one that it gives, or is most like.
  std::string detail{};  ///< What the user put after the colon: a unit, the spelling of a time, or whose flags.

  [[nodiscard]] bool holds_numbers() const {
    return role >= ColumnRole::quantity && role <= ColumnRole::peak_frequency;
  }
  /// Our unit for its numbers.
  [[nodiscard]] std::string_view unit() const;
  /// As the user writes it: `hm0_m`, `tm01_s`, `time`.
  [[nodiscard]] std::string name() const;
};

/// Whose meaning a flag has.
constexpr std::string_view flag_scheme_names = "qartod copernicus neracoos marine-institute cco meds";

/// From `hm0_m`, `hm0_m:ft`, `time:yy-mm-dd`, `qc:meds` and the like. Throws UsageError.
[[nodiscard]] ColumnMeaning parse_column_meaning(std::string_view text);

}  // namespace buoyd
