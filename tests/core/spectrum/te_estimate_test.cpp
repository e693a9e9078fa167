#include "spectrum/te_estimate.h"

#include "rules/observations.h"
#include "spectrum/derive.h"
#include "spectrum/dispersion.h"
#include "support/stored_site.h"
#include "windows/observed.h"

namespace buoyd::test {
namespace {

using enum Quantity;

Record bulk_sea_of(std::initializer_list<std::pair<Quantity, double>> values, std::optional<double> tm01_s = {}) {
  Record record;
  record.given = values_of(values);
  record.tm01_s = tm01_s;
  return record;
}

using EstimateNames = std::vector<std::string>;

}  // namespace

TEST_CASE("the default ratios of Te are those of a JONSWAP sea") {
  // DNV-RP-C205, 3.5.5.4, gives Tz = 0.7777 Tp and Tm01 = 0.8345 Tp for gamma 3.3.
  const TeRatios& ratios = jonswap_te_ratios();
  CHECK(ratios.over_tp.value() == near(0.903, 0.001));
  CHECK(*ratios.over_tp / ratios.over_tm01.value() == near(0.8345, 0.001));
  CHECK(*ratios.over_tp / ratios.over_tz.value() == near(0.7777, 0.001));
}

TEST_CASE("Te is estimated from Tp, else Tm01, else Tz") {
  StationSettings settings;
  settings.te_ratios = {0.8, 1.1, 1.25};
  SeaStateCalculator derive(settings);
  CHECK(derive(bulk_sea_of({{hm0_m, 2}, {tp_s, 10}, {tz_s, 6}}, 7)).values[te_s] == 8);
  CHECK(derive(bulk_sea_of({{hm0_m, 2}, {tz_s, 6}}, 7)).values[te_s].value() == Approx(7.7));
  CHECK(derive(bulk_sea_of({{hm0_m, 2}, {tp_s, 999}, {tz_s, 6}}, 99.9)).values[te_s] == 7.5);

  const SeaState state = derive(bulk_sea_of({{hm0_m, 2}, {tp_s, 10}}));
  CHECK(state.values[j_kw_m] == bulk_power_kw_m(2, 8, deep_water));
  CHECK(state.estimated.names() == EstimateNames{"te_s", "j_kw_m"});
}

TEST_CASE("only what is estimated is marked") {
  SeaStateCalculator derive(std::nullopt);
  CHECK(derive(bulk_sea_of({{hm0_m, 2}, {te_s, 7}, {tp_s, 10}})).estimated.empty());
  CHECK(derive(bulk_sea_of({{hm0_m, 2}})).estimated.empty());
  CHECK(!derive(bulk_sea_of({{hm0_m, 0}, {tp_s, 10}})).values[j_kw_m]);
  CHECK(derive(bulk_sea_of({{hm0_m, 2}, {tp_s, 10}, {j_kw_m, 15}})).estimated.names() == EstimateNames{"te_s"});

  Record zero_crossing = bulk_sea_of({{hm0_m, 2}, {te_s, 7}});
  zero_crossing.height_is_h13 = true;
  CHECK(derive(zero_crossing).estimated.names() == EstimateNames{"hm0_m", "j_kw_m"});
}

TEST_CASE("a ratio of Te comes from the config, else the station's spectra, else JONSWAP") {
  StationSettings settings;
  settings.te_ratios.over_tp = 0.8;
  settings.own_te_ratios = {0.85, 1.15, {}};
  CHECK(te_ratios_in_use(settings) == TeRatios{0.8, 1.15, jonswap_te_ratios().over_tz});
  settings.estimate_te = false;
  CHECK(!SeaStateCalculator(settings)(bulk_sea_of({{hm0_m, 2}, {tp_s, 10}})).values[te_s]);
}

TEST_CASE("fitted ratios of Te weigh each sea by its variance") {
  const Grid grid = stated_grid({0.1, 0.2}, {0.1, 0.1});
  TeRatioFit fit;
  for (std::size_t i = 0; i < TeRatioFit::least_spectra / 2; ++i) {
    CHECK(fit.ratios() == TeRatios{});
    fit.add({grid, {6, 2}, {}});  // Te 8.75 s, Tp 10 s
    fit.add({grid, {0, 2}, {}});  // Both 5 s
    fit.add({grid, {0, 0}, {}});
  }
  CHECK(fit.ratios().over_tp.value() == near((8 * 8.75 + 2 * 5) / (8 * 10 + 2 * 5), 0.0005));
}

TEST_CASE("H1/3 never replaces Hm0, and Hm0 replaces H1/3") {
  Record spectral = bulk_sea_of({{hm0_m, 2.1}});
  Record zero_crossing = bulk_sea_of({{hm0_m, 2}, {tp_s, 9}});
  zero_crossing.height_is_h13 = true;
  for (auto [record, newer] : {std::pair{spectral, zero_crossing}, std::pair{zero_crossing, spectral}}) {
    add_bulk_values(record, newer);
    CHECK(record.given == values_of({{hm0_m, 2.1}, {tp_s, 9}}));
    CHECK(!record.height_is_h13);
  }
}

TEST_CASE("an estimate is workable only well inside its limit") {
  const auto verdict = [](const std::string& limit, double value, bool estimated) {
    const Condition condition = parse_condition(limit);
    Observations observations;
    observations.series[condition[0].term.quantity] = {{at("2024-01-01"), value, 1h, false, estimated}};
    return workable(condition, observations.at(at("2024-01-01")));
  };
  CHECK(verdict("te_s < 10", 9, false) == Truth::yes);
  CHECK(verdict("te_s < 10", 7.6, true) == Truth::yes);
  CHECK(verdict("te_s < 10", 7.8, true) == Truth::unknown);
  CHECK(verdict("te_s < 10", 10.1, true) == Truth::no);
  CHECK(verdict("te_s > 7", 9.9, true) == Truth::unknown);
  CHECK(verdict("hm0_m < 1.5", 1.3, true) == Truth::yes);
  CHECK(verdict("hm0_m < 1.5", 1.35, true) == Truth::unknown);
}

}  // namespace buoyd::test
