#pragma once

#include "app/common/query_context.h"
#include "rules/observations.h"

namespace buoyd {

/// When the station last gave a usable measurement of the waves; or of anything, if it never measured waves.
[[nodiscard]] std::optional<Time> last_heard(const QueryContext& context, const Station& station);

/// Reads one condition's terms at one station, at any time in a period.
class StationReader {
 public:
  StationReader(const QueryContext& context, const Station& station, const Condition& condition, Period period);

  /// Valid for as long as this is.
  [[nodiscard]] Reader at(Time time) const;
  [[nodiscard]] const Observations& observations() const { return observations_; }

 private:
  [[nodiscard]] std::optional<Reading> read_present(const Term& term) const;

  const QueryContext& context_;
  const Station& station_;
  Observations observations_;
  mutable std::map<std::string, std::optional<Reading>> present_;
};

}  // namespace buoyd
