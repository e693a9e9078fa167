#include "demo/simulated_model.h"
#include "formats/open_meteo.h"
#include "formats/swan.h"
#include "formats/ww3/ww3.h"
#include "spectrum/derive.h"
#include "spectrum/directional_grid.h"
#include "spectrum/partitions.h"
#include "support/model_samples.h"
#include "text/tar.h"

namespace buoyd::test {
namespace {

using enum Quantity;
const Time first_step = at("2024-01-01");

Values values_of(const Record& record) {
  return SeaStateCalculator(std::nullopt)(record).values;
}

models::PointOptions point(const std::string& name) {
  models::PointOptions options;
  options.point = name;
  return options;
}

}  // namespace

TEST_CASE("a bulletin that runs into a new month or year has 385 rising hourly times") {
  const Time cycle = at(GENERATE("2023-12-25T18:00Z", "2024-02-20T06:00Z"));
  const Batch batch = models::parse_bulletin(bulletin(cycle, std::vector(385, 1.0)), "bull", {});
  REQUIRE(batch.records.size() == 385);
  for (int hour = 0; hour < 385; ++hour)
    REQUIRE(batch.records[static_cast<std::size_t>(hour)].time == cycle + hour * 1h);
}

TEST_CASE("a bulletin's 291 and a compact bulletin's 111 are both from 111") {
  const Record boxed = models::parse_bulletin(bulletin(first_step, {3.05}), "bull", {}).records.at(0);
  const Batch compact = models::parse_bulletin(compact_bulletin, "cbull", {});
  CHECK(values_of(boxed)[theta_j_deg].value() == Approx(111));
  CHECK(values_of(compact.records.at(1))[theta_j_deg].value() == Approx(111));
  CHECK(values_of(compact.records.at(0))[hm0_m].value() == Approx(3.048));
  CHECK(boxed.is_estimated());
  CHECK(values_of(boxed)[te_s].value() == near(8.57, 0.03));
}

TEST_CASE("a star may touch its height and a blank total is no calm") {
  const std::string text = replace_all(bulletin(first_step, {10.5, 0}), "  10.50 10.0", " *10.50 10.0");
  const Batch batch = models::parse_bulletin(text, "bull", {});
  CHECK(batch.records.at(0).partitions.at(0).growing != 0);
  CHECK(values_of(batch.records.at(1)).count() == 0);
}

TEST_CASE("the ensemble's bulletin gives mean and spread") {
  const Batch batch = models::parse_bulletin(ensemble_bulletin, "bull", {});
  CHECK(batch.site.position->longitude == Approx(-124.5));
  CHECK(batch.records.at(1).time == first_step + 3h);
  CHECK(batch.records.at(1).given[hm0_spread_m] == 0.2);
  CHECK(batch.records.at(1).given[wind_m_s] == 7.0);
}

TEST_CASE("the same spectrum with its directions in another order has the same parameters") {
  const Grid grid = stated_grid({0.1, 0.2}, {0.1, 0.1});
  using InnerAxis = DirectionalGrid::InnerAxis;
  const Values a =
      values_of(DirectionalGrid(grid, {0, 90, 180, 270})
                    .reduce(first_step, std::vector{1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 0.0, 0.0}, InnerAxis::frequency, 30));
  const Values b =
      values_of(DirectionalGrid(grid, {180, -90, 90, 0})
                    .reduce(first_step, std::vector{5.0, 0.0, 3.0, 1.0, 6.0, 0.0, 4.0, 2.0}, InnerAxis::direction, 30));
  for (const Quantity quantity : wave_parameters) CHECK(a[quantity].value() == Approx(b[quantity].value()));
}

TEST_CASE("WAVEWATCH III spectra give the sea that was written into them") {
  const replay::SimulatedModel model({1, "a"}, "A");
  const Batch batch = models::parse_ww3_spectra(model.spectra(first_step, 1, partition_grid(), 36), "spec", {});
  const replay::Weather truth = model.forecast(first_step, first_step + 1h);
  CHECK(batch.cycle == first_step);
  CHECK(batch.site.position->longitude == Approx(-124.4));
  CHECK(values_of(batch.records.at(1))[hm0_m].value() == within(truth.hm0_m(), 0.002));
  Record measured;
  measured.spectrum = replay::SimulatedSea(1, "a").measure(first_step + 1h, ndbc_grid());
  CHECK(angle_difference(*values_of(batch.records.at(1))[theta_j_deg], *values_of(measured)[theta_j_deg]) ==
        near(0, 10));
}

TEST_CASE("Fortran's numbers may touch or lack the E of a long exponent") {
  CHECK(models::numbers_in("33.62-118.32 0.123-100 0.5E+01") == std::vector{33.62, -118.32, 0.0, 5.0});
}

TEST_CASE("a point is chosen by name or as the nearest and otherwise the points are listed") {
  models::PointOptions near_buoy;
  near_buoy.near = Position{40.98, -71.12};
  const Batch inner = models::parse_partition_text(partition_text, "parts", near_buoy);
  CHECK(inner.site.name == "inner");
  CHECK(inner.site.position->longitude == Approx(-71.12));
  CHECK((inner.records.at(0).partitions.at(0).growing == 0 && inner.records.at(0).partitions.at(1).growing != 0));
  CHECK(values_of(models::parse_partition_text(partition_text, "parts", point("OUTER")).records.at(0))[hm0_m] == 3.0);
  CHECK_THROWS_WITH(models::parse_partition_text(partition_text, "parts", {}),
                    Contains("inner") && Contains("outer") && Contains("--point"));
}

TEST_CASE("SWAN's Cartesian spectra are per degree and ZERO is a calm and NODATA is missing") {
  const Batch first = models::parse_swan(swan_spectra, "swan", point("1"));
  CHECK(values_of(first.records.at(0))[hm0_m].value() == Approx(2));
  CHECK(values_of(first.records.at(0))[theta_j_deg].value() == Approx(270));
  CHECK(values_of(first.records.at(1))[tp_s].value() == Approx(5));
  const Batch second = models::parse_swan(swan_spectra, "swan", point("2"));
  REQUIRE(second.records.size() == 1);
  CHECK(values_of(second.records[0])[hm0_m] == 0.0);
}

TEST_CASE("SWAN's energy density over frequency alone") {
  const Record record = models::parse_swan(swan_frequency_spectra, "swan", {}).records.at(0);
  CHECK(record.time == no_time);
  CHECK(values_of(record)[hm0_m].value() == near(2, 0.001));
  CHECK(values_of(record)[theta_j_deg].value() == near(250, 0.1));
}

TEST_CASE("packed point NetCDF is unpacked below its misleading valid_min") {
  const TempDir dir;
  const auto row = csv_rows(buoyd_ok({"params", "--near", "40.98,-71.12", netcdf_from(dir, "run.nc", ww3_cdl)})).at(0);
  CHECK(row.at("time") == "2024-01-01T01:00:00Z");
  CHECK(std::stod(row.at("hm0_m")) == near(4 * std::sqrt(std::pow(10, -0.4) * pi / 2 * 0.1), 1e-4));
  CHECK(std::stod(row.at("theta_j_deg")) == Approx(270));
}

TEST_CASE("Open-Meteo's period depends on the model and its zeros are no calm") {
  const std::string reply = open_meteo_reply(first_step, "[1.5, 0, null]");
  CHECK(models::parse_open_meteo(reply, "json", "ncep_gfswave025", {}).records.at(0).given[tp_s] == 9.0);
  CHECK(models::parse_open_meteo(reply, "json", "meteofrance_wave", {}).records.at(0).given[te_s] == 9.0);
  CHECK(models::parse_open_meteo(reply, "json", "", {}).records.size() == 1);
  CHECK_THROWS_WITH(models::parse_open_meteo(open_meteo_reply(first_step, "[0, 0]"), "json", "", {}),
                    Contains("not a calm"));
}

TEST_CASE("a tar archive cut at any byte before its end is refused") {
  const std::string archive = tar_of({{"a.bull", "first"}, {"b.bull", std::string(600, 'x')}});
  CHECK(models::tar_members(archive, "tar").at("a.bull") == "first");
  for (std::size_t length = 0; length < archive.size() - 512; ++length) {
    REQUIRE_THROWS_AS(models::tar_members(archive.substr(0, length), "tar"), InputError);
  }
}

TEST_CASE("a run without wind is no calm") {
  const Batch batch =
      models::parse_partition_text(replace_all(partition_text, "50.0 10.0", "50.0 0.0"), "p", point("1"));
  CHECK_FALSE(batch.records.at(0).given[wind_m_s]);
}

TEST_CASE("a bulletin of another point than the one named is refused") {
  CHECK_THROWS_WITH(models::parse_bulletin(bulletin(first_step, {1}), "bull", point("44097")), Contains("no point"));
}

}  // namespace buoyd::test
