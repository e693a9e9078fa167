#pragma once

#include <string>

#include "base/time.h"

namespace date {
class time_zone;
}

namespace buoyd {

/// A site's time zone, from the system's database. UTC by default.
class Zone {
 public:
  Zone() = default;
  /// Throws UsageError for a name that is not like `America/Los_Angeles`.
  explicit Zone(const std::string& name);

  [[nodiscard]] std::string name() const;
  /// Local time minus UTC.
  [[nodiscard]] Duration offset(Time time) const;
  /// `Tue 8 Mar 06:00 PST`.
  [[nodiscard]] std::string describe(Time time) const;
  /// `Tue 8 Mar 06:00 to Wed 9 Mar 02:00 PST`, naming both zones where the clocks change in between.
  [[nodiscard]] std::string describe(Time start, Time end) const;

 private:
  [[nodiscard]] std::string abbreviation(Time time) const;
  [[nodiscard]] std::string wall_clock(Time time) const;

  const date::time_zone* zone_ = nullptr;
};

}  // namespace buoyd
