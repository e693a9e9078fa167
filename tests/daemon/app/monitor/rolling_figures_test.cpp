#include <random>

#include "app/monitor/status.h"
#include "store/series.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

const Time rolled_from = at("2024-03-01");

/// Hourly for ten days, with holes in each quantity, and some values that the quality checks reject or doubt.
std::vector<Sample> ragged_samples(std::mt19937& random, std::initializer_list<std::pair<Quantity, double>> usual) {
  std::vector<Sample> samples;
  for (Time time = rolled_from + 10min; time < rolled_from + Days{10}; time += 1h) {
    Sample& sample = samples.emplace_back(Sample{time, {}});
    for (const auto& [quantity, value] : usual) {
      const double spike = random() % 25 == 0 ? static_cast<double>(1U << random() % 7) : 1;
      if (random() % 12 != 0) sample.values.set(quantity, value * spike + static_cast<double>(random() % 100) / 500);
    }
  }
  return samples;
}

void check_same_tally(const Tally& found, const Tally& expected) {
  CHECK(found.count == expected.count);
  CHECK(found.suspect == expected.suspect);
  CHECK(found.estimated == expected.estimated);
  CHECK(found.min == expected.min);
  CHECK(found.max == expected.max);
  CHECK(found.hours == Approx(expected.hours));
  CHECK(found.sum == Approx(expected.sum));
  CHECK(found.east_sum == Approx(expected.east_sum));
}

}  // namespace

TEST_CASE("rolling figures that are read together equal those of each quantity's own series") {
  using enum Quantity;
  StoredSite site(rolled_from + Days{10},
                  "station = [{id = 'local:lee', wind_from = 'local:mast'}, {id = 'local:mast'}]");
  std::mt19937 random(GENERATE(1U, 2U));
  site.store_sea_states(ragged_samples(random, {{hm0_m, 1.5}, {tp_s, 9}, {theta_j_deg, 270}}));
  site.store_reports(ragged_samples(random, {{reported_hs_m, 1.5}, {wind_m_s, 2}}));
  site.store_reports(ragged_samples(random, {{wind_m_s, 8}, {wind_dir_deg, 100}}), ReportKind::weather, "local:mast");
  site.store_reports(ragged_samples(random, {{measured_kw, 40}}), ReportKind::power);
  site.now = rolled_from + Days{9} + GENERATE(0s, 10min, 13h, 24h - 1s);

  const std::vector<Duration> lengths{Days{7}, 6h, 24h, 77h, Days{30}, 24h};
  const auto windows = rolling_figures(site.context(), site.station(), lengths);
  REQUIRE(windows.size() == lengths.size());
  for (const RollingWindow& window : windows) {
    for (const Quantity quantity :
         {hm0_m, te_s, tp_s, theta_j_deg, reported_hs_m, wind_m_s, wind_dir_deg, measured_kw}) {
      INFO(name_of(quantity) << " over " << format_duration(window.length));
      const auto source = measuring_station(site.context(), site.station(), quantity);
      const Tally expected =
          tally(quantity, store::load_series(site.database, source, quantity, window_ending(site.now, window.length)));
      REQUIRE(window.tallies.contains(quantity));
      check_same_tally(window.tallies.at(quantity), expected);
      if (window.length <= 24h) CHECK(window.tallies.at(quantity) == expected);
    }
    CHECK_FALSE(window.tallies.contains(output_kw));
  }
}

}  // namespace buoyd::test
