#include "app/ingest/power_recheck.h"

#include <algorithm>
#include <iterator>

#include "quality/power_check.h"

namespace buoyd {

void check_power_edits(store::Database& database, const store::Station& station, Period edited,
                       const std::vector<Report>& saved, CheckedChanges& checked) {
  const Duration memory = power_check_memory(station.settings.quality);
  const auto stored = store::load_power_reports(database, station.key, {edited.from - memory, edited.to + memory});
  store::RowChanges<Report> rows{{edited.from, edited.to + memory}};
  std::ranges::set_union(saved, stored, std::back_inserter(rows.after), {}, &Report::time, &Report::time);
  check_power(rows.after, station.settings.quality);
  // The earlier rows were checked without all that they depend on.
  std::erase_if(rows.after, [&](const Report& row) { return row.time < edited.from; });
  for (const Report& row : rows.after) {
    const Report* before = nearest_to(stored, row.time, 0s);
    if (before != nullptr && before->rank == row.rank && before->values == row.values && before->flags == row.flags)
      continue;
    rows.saved.push_back(row);
    checked.in_reports.add(row.time, {}, row.values);
  }
  if (!rows.saved.empty()) checked.changes.power = std::move(rows);
}

}  // namespace buoyd
