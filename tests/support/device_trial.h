#pragma once

#include <string>

#include "support/process.h"
#include "support/stored_site.h"

namespace buoyd::test {

/// The station 46022 with a simulated device, whose matrix is known, and a rule on its power.
class DeviceTrial {
 public:
  explicit DeviceTrial(Time now);

  TempDir matrix_dir;  ///< Before the site, whose config names a file in it.
  StoredSite site;

  /// A command on this station.
  [[nodiscard]] Result run(const Words& words) const;
  [[nodiscard]] Json assess(const Words& words) const {
    return run(Words{"assess", "--format", "json"} + words).json();
  }

  /// Simulates the device beside the stored seas, with noise, an outage on the third day and two gaps, and imports its
  /// log. Then checks the energy to 0.3%, each well-filled cell to 3%, the availability, and the outage's alert.
  /// The period must be whole days, and at least eight.
  void check(Period period, Duration logging_step);
};

}  // namespace buoyd::test
