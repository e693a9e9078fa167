#include <cmath>

#include "app/validation/calibration.h"
#include "app/validation/pairs_chart.h"
#include "app/validation/validation_document.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

/// Hourly heights at the buoy, and `factor` times as much in the hindcast of `m`.
void store_pairs(StoredSite& site, Time first, int count, double factor, const std::string& id = "") {
  std::vector<double> heights;
  for (int hour = 0; hour < count; ++hour) heights.push_back(2 + std::sin(hour / 5.0) / 2);
  site.store_sea_states(samples_of(Quantity::hm0_m, first, heights), id);
  for (double& height : heights) height *= factor;
  site.store_forecast("m", std::nullopt, samples_of(Quantity::hm0_m, first, heights), id);
}

}  // namespace

TEST_CASE("a verdict takes 48 pairs, and is on height where there is no power") {
  const auto [count, factor, words] = GENERATE(table<int, double, std::string>({{47, 1.1, "too few pairs"},
                                                                                {48, 1.1, "10% more wave height"},
                                                                                {48, 0.8, "20% less wave height"},
                                                                                {48, 1.004, "the same wave height"}}));
  StoredSite site(at("2024-06-01"));
  store_pairs(site, at("2024-01-01"), count, factor);
  CHECK_THAT(verdict_of(site.context(), validate(site.context(), site.station(), "m", {}, {})), Contains(words));
}

TEST_CASE("the monthly range leaves out a month with too few pairs") {
  StoredSite site(at("2024-06-01"));
  store_pairs(site, at("2024-01-01"), 48, 1.2);
  store_pairs(site, at("2024-02-01"), 48, 0.9);
  store_pairs(site, at("2024-03-01"), 10, 2);
  const Validation result = validate(site.context(), site.station(), "m", {}, {});
  const MonthlyRange range = result.of(Quantity::hm0_m)->monthly_range.value();
  CHECK(range.smallest.month == 2);
  CHECK(range.largest.ratio == within(1.2, 1e-5));
  CHECK(validation_document(site.context(), {result}).json["months"].size() == 3);
  CHECK(pairs_json(result, Quantity::hm0_m, 24h)["sample"].size() == 106);
  CHECK(pairs_json(result, Quantity::j_kw_m, 24h)["sample"].empty());
}

TEST_CASE("a region's mean is over the stations that have the model and enough pairs") {
  std::string toml;
  for (const char* id : {"a", "b", "few", "none"})
    toml += fmt::format("[[station]]\nid = 'local:{}'\nregion = 'west'\n", id);
  StoredSite site(at("2024-06-01"), toml);
  store_pairs(site, at("2024-01-01"), 48, 1.2, "local:a");
  store_pairs(site, at("2024-01-01"), 96, 0.9, "local:b");
  store_pairs(site, at("2024-01-01"), 10, 2, "local:few");
  const auto results = validate_all(site.context(), known_stations(site.context()), {"m"}, {}, {});
  CHECK(results.size() == 3);
  CHECK(regional_means(results).at(0).ratios.at(Quantity::hm0_m) == within(1.05, 1e-5));
  CHECK_THROWS_AS(validate_all(site.context(), {site.station("local:none")}, {}, {}, {}), NotFound);
}

TEST_CASE("in the first six hours the newest cycle wins a time, and a later cycle is not seen") {
  const Time cycle = at("2024-01-01");
  StoredSite site(cycle + 12h);
  site.store_forecast("m", cycle, samples_of(Quantity::hm0_m, cycle, {1, 1, 1, 1}));
  site.store_forecast("m", cycle + 3h, samples_of(Quantity::hm0_m, cycle + 3h, {2}));
  const auto last = [&] {
    return model_series(site.context(), {site.station().key, "m"}, {}, {}).at(3).values[Quantity::hm0_m];
  };
  CHECK(last() == 2);
  site.now = cycle + 2h;
  CHECK(last() == 1);
}

TEST_CASE("a calibration that did not converge shows no coefficients") {
  MonthFit fit;
  fit.records = 99;
  fit.kb_fitted = true;
  const Document document = calibration_document({{"local:a", "m", {fit}}}, false);
  CHECK(document.json["months"][0]["kb"].is_null());
  CHECK_THAT(join(document.notes, " "), Contains("did not converge") && Contains("only 99 records"));
  CHECK_THROWS_AS(calibration_document({{"local:a", "m", {}}}, false), InputError);
}

}  // namespace buoyd::test
