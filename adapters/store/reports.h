#pragma once

#include "data/report.h"
#include "store/stations.h"

namespace buoyd::store {

/// Oldest first, and by kind within one time; at most `limit` if that is not negative. A device's power is
/// kept apart, and is not among them.
[[nodiscard]] std::vector<Report> load_reports(Database& database, StationKey station, Period period,
                                               std::int64_t limit = -1);
/// The same for the reports of `ReportKind::power` alone, and for every kind.
[[nodiscard]] std::vector<Report> load_power_reports(Database& database, StationKey station, Period period,
                                                     std::int64_t limit = -1);
[[nodiscard]] std::vector<Report> load_all_reports(Database& database, StationKey station, Period period,
                                                   std::int64_t limit = -1);

void save_report(Database& database, StationKey station, const Report& report);
void remove_report(Database& database, StationKey station, const Report& report);

}  // namespace buoyd::store
