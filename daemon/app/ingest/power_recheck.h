#pragma once

#include <vector>

#include "app/ingest/recheck.h"

namespace buoyd {

/// As `check_edits`, for a device's power. That has no twins, and its flags depend on nothing else at the station.
/// It adds to `checked`.
void check_power_edits(store::Database& database, const store::Station& station, Period edited,
                       const std::vector<Report>& saved, CheckedChanges& checked);

}  // namespace buoyd
