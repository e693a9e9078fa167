#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace buoyd {

/// `both` is for the report. Its JSON is that of the annual maxima, with the other under `pot`.
enum class ExtremesMethod : std::uint8_t { annual_maxima, storm_peaks, both };

struct ExtremesOptions {
  ExtremesMethod method = ExtremesMethod::both;
  std::vector<double> return_years;   ///< Rising; empty for each method's own. Contours take them too.
  std::optional<double> threshold_m;  ///< For wave heights only.

  [[nodiscard]] std::vector<double> return_years_or(const std::vector<double>& usual) const {
    return return_years.empty() ? usual : return_years;
  }
};

/// These throw UsageError. `option` is what the message calls the value.
[[nodiscard]] ExtremesMethod extremes_method_named(std::string_view name);
/// `1,10,50`, in any order.
[[nodiscard]] std::vector<double> parse_return_years(std::string_view text, std::string_view option);
[[nodiscard]] double parse_threshold_m(std::string_view text, std::string_view option);

}  // namespace buoyd
