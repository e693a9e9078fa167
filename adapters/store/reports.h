#pragma once

#include "store/stations.h"

namespace buoyd::store {

struct StoredReport : Sample {
  ReportKind kind = ReportKind::weather;
  Rank rank = Rank::realtime;
};

/// Oldest first, and by kind within one time; at most `limit` if that is not negative.
[[nodiscard]] std::vector<StoredReport> load_reports(Database& database, StationKey station, Period period,
                                                     std::int64_t limit = -1);
void save_report(Database& database, StationKey station, const StoredReport& report);
void remove_report(Database& database, StationKey station, const StoredReport& report);

}  // namespace buoyd::store
