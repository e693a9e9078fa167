#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/buoys/spotter_api.h"
#include "sources/source.h"

namespace buoyd::spotter {

/// Tells from a buoy's GPS fixes when it was at its place. A Spotter goes on reporting on deck and in harbour, and that
/// would read as a calm sea with no wind.
class Track {
 public:
  /// The fixes are in time order. Without a mooring, only a speed that no drifting buoy has shows that it is away.
  Track(const std::vector<buoys::SpotterFix>& fixes, const std::optional<WatchCircle>& mooring);

  /// Why a sample that ends at this time is not of the station's sea. Empty if nothing says so.
  [[nodiscard]] std::string reason_away(Time time) const;

  /// `drift_m` at each fix. None without a mooring.
  [[nodiscard]] std::vector<Sample> drift() const;

 private:
  struct JudgedFix {
    Time time;
    std::optional<double> drift_m;
    std::string reason_away;
  };

  std::vector<JudgedFix> fixes_;
};

}  // namespace buoyd::spotter
