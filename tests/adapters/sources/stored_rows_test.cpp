#include "sources/ndbc/stored_rows.h"

#include "support/samples.h"

namespace buoyd::test {

TEST_CASE("a poll passes on only the rows that are new, revised or were still in the future") {
  const Time first = at("2024-01-01");
  Batch batch;
  batch.records = seas(first, {1, 1, 1, 1});
  batch.reports = {{first, {}}, {first + 1h, {}}};
  for (Sample& report : batch.reports) report.values.set(Quantity::wind_m_s, 5);
  const ndbc::StoredRows stored(batch, first + 2h);

  batch.records[0] = sea(first, 1.5);
  batch.records[1].spectrum.moments.assign(batch.records[1].spectrum.density.size(), {0.5, 0, 0, 0});
  batch.reports[1].values.set(Quantity::gust_m_s, 9);
  stored.remove_from(batch);
  std::vector<Time> left;
  for (const Record& record : batch.records) left.push_back(record.time);
  CHECK(left == std::vector{first, first + 1h, first + 3h});
  REQUIRE(batch.reports.size() == 1);
  CHECK(batch.reports.front().time == first + 1h);
}

}  // namespace buoyd::test
