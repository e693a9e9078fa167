#include "app/ingest/merge.h"

#include "base/random.h"
#include "store/tallies.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

using enum Quantity;

const Time merge_noon = at("2024-03-01T12:00Z");

Batch spectral_batch(Time time, float density, DataMode rank, bool with_directions = false) {
  Batch batch = bulk_batch({{time, {}}}, rank);
  const Grid grid = stated_grid({0.1, 0.2}, {0.1, 0.1});
  batch.records[0].spectrum = {grid, {density, density}, {}};
  if (with_directions) batch.records[0].spectrum.moments.assign(2, Moments{0, 0.8F, -0.5F, 0});
  return batch;
}

std::vector<store::StoredState> states_in(StoredSite& site) {
  return store::load_states(site.database, site.station().key, {});
}

/// All that a rule, a rolling figure or a ratio can read of a station, as text.
std::string everything_read(StoredSite& site, Time now) {
  const auto key = site.station().key;
  std::string text;
  const auto add_time = [&](std::optional<Time> time) { text += time ? format_time(*time) + "\n" : "none\n"; };
  for (const Quantity quantity : {hm0_m, air_temp_c}) {
    for (const Point& point : store::load_series(site.database, key, quantity, {now - Days{9}, now}))
      text += fmt::format("{} {} {} {}\n", format_time(point.time), point.value, point.spacing.count(), point.suspect);
    const auto newest = store::newest_point(site.database, key, quantity, now);
    text += newest ? fmt::format("{} {}\n", format_time(newest->time), newest->value) : "none\n";
    const auto covered = store::days_covered(site.database, key, quantity);
    add_time(covered ? std::optional{covered->from} : std::nullopt);
    add_time(covered ? std::optional{covered->to} : std::nullopt);
    const Tally sums = store::tally_over(site.database, key, quantity, {now - Days{9}, now});
    text += fmt::format("{} {} {} {}\n", sums.count, sums.sum, sums.max, sums.suspect);
  }
  const std::set both_tables{hm0_m, te_s, air_temp_c, wind_m_s};
  for (const auto& [quantity, sums] :
       store::tallies_over(site.database, key, both_tables, std::array{Period{now - Days{9}, now}}))
    text += fmt::format("{} {} {}\n", sums[0].count, sums[0].sum, sums[0].suspect);
  for (const bool usable_only : {false, true}) {
    const auto state = store::newest_state(site.database, key, now, usable_only);
    add_time(state ? std::optional{state->time} : std::nullopt);
  }
  for (const Flag flag : {Flag::suspect, Flag::fail}) add_time(store::flagged_since(site.database, key, flag, now));
  for (const Point& failure : store::load_failures(site.database, key, {})) add_time(failure.time);
  store::visit_usable_values(site.database, key, {}, [&](const Sample& sample, bool suspect) {
    text += fmt::format("{} {} {}\n", format_time(sample.time), sample.values.count(), suspect);
  });
  return text;
}

}  // namespace

TEST_CASE("merging needs no store, and says what is to be written") {
  const auto prepared = prepare(bulk_batch(samples_of(hm0_m, merge_noon, {1, 30})), {}, latest_time);
  const MergedRecords merged = merge_records({}, prepared);
  CHECK(merged.counts.added == 2);
  CHECK(merged.edits.saved == prepared.states);

  const MergedRecords again = merge_records({merged.edits.saved}, prepared);
  CHECK(again.counts.unchanged == 2);
  CHECK(again.edits.saved.empty());
}

TEST_CASE("an archive's record replaces its realtime twin, and never the other way round") {
  StoredSite site(merge_noon + 24h);
  site.store(spectral_batch(merge_noon, 1, DataMode::realtime));
  CHECK(site.store(spectral_batch(merge_noon + 10min, 2, DataMode::archive)).records.revised == 1);
  CHECK(site.store(spectral_batch(merge_noon, 3, DataMode::realtime)).records.unchanged == 1);
  REQUIRE(states_in(site).size() == 1);
  CHECK(states_in(site)[0].time == merge_noon + 10min);
  CHECK(site.store(spectral_batch(merge_noon + 25min, 3, DataMode::realtime)).records.added == 1);
}

TEST_CASE("a realtime spectrum outranks an archive's bulk values") {
  StoredSite site(merge_noon + 24h);
  const Batch bulk = bulk_batch(samples_of(hm0_m, merge_noon, {9}), DataMode::archive);
  site.store(bulk);
  CHECK(site.store(spectral_batch(merge_noon, 1.25, DataMode::realtime)).records.revised == 1);
  CHECK(site.store(bulk).records.unchanged == 1);
  CHECK(states_in(site).at(0).values[hm0_m].value() == Approx(2));
}

TEST_CASE("heights and periods from separate files make one record") {
  StoredSite site(merge_noon);
  site.store_sea_states(samples_of(hm0_m, merge_noon, {2}));
  site.store_sea_states(samples_of(te_s, merge_noon, {10}));
  const auto state = states_in(site).at(0);
  CHECK(state.values[j_kw_m].value() == near(19.6, 0.1));
  CHECK(state.given.to_bits() == 3);
}

TEST_CASE("a revised density keeps the directions that came with the first") {
  StoredSite site(merge_noon);
  site.store(spectral_batch(merge_noon, 1, DataMode::realtime, true));
  const auto first = states_in(site).at(0);
  CHECK(site.store(spectral_batch(merge_noon, 1, DataMode::realtime)).records.unchanged == 1);
  CHECK(site.store(spectral_batch(merge_noon, 2, DataMode::realtime)).records.revised == 1);
  CHECK(states_in(site).at(0).values[hm0_m] > first.values[hm0_m]);
  CHECK(states_in(site).at(0).values[theta_j_deg].value() == near(90, 1));
}

TEST_CASE("a late record changes the flag of the one after it") {
  StoredSite site(merge_noon + 24h);
  site.store_sea_states(samples_of(hm0_m, merge_noon + 1h, {5}));
  const IngestResult result = site.store_sea_states(samples_of(hm0_m, merge_noon, {1}));
  CHECK(result.changed_states.size() == 2);
  CHECK(states_in(site).at(1).qc == Flag::suspect);
  CHECK(store::load_days(site.database, site.station().key, hm0_m, {}).at(0).tally.suspect == 1);
}

TEST_CASE("whole reports replace each other, and partial ones add up") {
  const auto kind = GENERATE(ReportKind::weather, ReportKind::partial);
  StoredSite site(merge_noon);
  site.store_reports(samples_of(air_temp_c, merge_noon, {8}), kind);
  CHECK(site.store_reports(samples_of(gust_m_s, merge_noon, {12}), kind).reports.revised == 1);
  const bool kept = store::days_covered(site.database, site.station().key, air_temp_c).has_value();
  CHECK(kept == (kind == ReportKind::partial));
}

TEST_CASE("an archive fills blanks in the site, and only a realtime feed changes it") {
  StoredSite site(merge_noon);
  const auto state_depth = [&](DataMode rank, double depth_m) {
    Batch batch = bulk_batch({}, rank);
    batch.site.depth_m = depth_m;
    site.store(batch);
    return site.station().depth_m().value();
  };
  CHECK(state_depth(DataMode::archive, 50) == 50);
  CHECK(state_depth(DataMode::archive, 60) == 50);
  CHECK(state_depth(DataMode::realtime, 70) == 70);
}

TEST_CASE("under an overlay the store reads as it will once the changes are written") {
  StoredSite site(merge_noon + Days{9});
  Random random(12);
  const auto below = [&](int limit) { return static_cast<int>(random.uniform() * limit); };
  for (int round = 0; round < 60; ++round) {
    const DataMode rank = below(3) == 0 ? DataMode::archive : DataMode::realtime;
    const Time start = merge_noon + below(180) * 1h + (rank == DataMode::archive ? 2min : 0min);
    std::vector<double> heights;
    std::vector<double> temperatures;
    for (int rows = 1 + below(8); rows > 0; --rows) {
      heights.push_back(std::array{0.1, 1.0, 2.0, 30.0}.at(static_cast<std::size_t>(below(4))));
      temperatures.push_back(below(3) * -1.0);
    }
    Batch batch = bulk_batch(samples_of(hm0_m, start, heights), rank);
    batch.reports = samples_of(air_temp_c, start, temperatures);
    batch.report_kind = below(2) == 0 ? ReportKind::weather : ReportKind::partial;
    const Time asked = below(2) == 0 ? site.now : start + below(8) * 1h;

    const IngestPlan plan = plan_ingest(site.database, site.station(), prepare(batch, {}, site.now));
    std::string foreseen;
    {
      const store::Overlay overlay(site.database, plan.changes);
      foreseen = everything_read(site, asked);
    }
    site.store(batch);
    REQUIRE(foreseen == everything_read(site, asked));
  }
}

}  // namespace buoyd::test
