#pragma once

#include <string>
#include <string_view>

#include "data/batch.h"

namespace buoyd::buoys {

/// A buoy without a working thermometer reports an end of its scale, -5 or 46.15 degrees.
[[nodiscard]] constexpr bool is_waverider_temperature(double celsius) {
  return celsius > -5 && celsius < 46;
}

/// One spectrum of a Waverider. Its only time is in the file's name, so `source` must end with that name.
/// `timezone` is for a name that states none. A cut or damaged file throws InputError.
[[nodiscard]] Batch parse_datawell_spt(std::string_view text, const std::string& source, const std::string& timezone);

/// A Waverider's history of spectral parameters. A bad row is named and skipped.
[[nodiscard]] Batch parse_datawell_his(std::string_view text, const std::string& source, const std::string& timezone);

}  // namespace buoyd::buoys
