#pragma once

#include <functional>
#include <string_view>

#include "assessment/averages.h"
#include "assessment/watershed.h"

namespace buoyd {

constexpr int system_sectors = 18;
constexpr double system_sector_deg = 360.0 / system_sectors;

/// One second of peak period, 20 degrees of direction and one calendar month.
struct SystemBin {
  int period_s = 0;  ///< Its lower edge.
  int sector = -1;   ///< Clockwise from north; -1 for systems without a direction.
  std::size_t month = 0;

  auto operator<=>(const SystemBin&) const = default;
};

enum class SystemKind : std::uint8_t { wind_sea, short_swell, long_swell };

/// Wind sea to 7 s, short swell to 12 s, then long swell.
[[nodiscard]] SystemKind system_kind(double tp_s);

/// What Ahn (2020) derives from any selection of bins, with E the energy a year in each.
struct SystemFigures {
  double energy_mwh_m = 0;                     ///< A year (equations 4 and 5).
  std::optional<double> period_spread;         ///< sqrt(sum E sum T^2 E / (sum T E)^2 - 1) (equation 6).
  std::optional<double> directionality;        ///< The largest sum E |cos(a - theta)|, over sum E (7 and 8).
  std::optional<double> seasonal_variability;  ///< The range of the monthly power over its mean (9). Needs every month.
};

/// Three periods by three sectors.
struct DominantSystem {
  int period_from_s = 0;
  int first_sector = -1;
  double energy_mwh_m = 0;
  std::size_t peak_month = 0;
};

/// The energy of a record's wave systems by peak period, direction and month.
class SystemClimate {
 public:
  using Selection = std::function<bool(const SystemBin&)>;

  void add(Time time, double hours, std::span<const WaveSystem> systems);

  [[nodiscard]] bool empty() const { return kwh_m_.empty(); }
  /// In MWh/m a year. They sum to 8766 h times the mean power of the records.
  [[nodiscard]] std::map<SystemBin, double> bins() const;
  [[nodiscard]] SystemFigures figures(const Selection& selected) const;
  /// The box with most energy, then the best of those that do not overlap it, and so on while one holds 5% of all.
  [[nodiscard]] std::vector<DominantSystem> dominant() const;

 private:
  [[nodiscard]] double to_mwh_a_year() const;

  std::map<SystemBin, double> kwh_m_;
  ByMonth<double> hours_{};
};

}  // namespace buoyd
