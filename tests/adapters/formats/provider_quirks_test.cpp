#include "formats/cdip.h"
#include "formats/coops.h"
#include "formats/ndbc/band_table.h"
#include "formats/ndbc/met.h"
#include "formats/open_meteo.h"
#include "formats/ww3/ww3.h"
#include "spectrum/derive.h"
#include "spectrum/directional_grid.h"
#include "support/model_samples.h"

namespace buoyd::test {
namespace {

using enum Quantity;

Batch ensemble_with(const std::string& rows, const std::string& place = "13.354N  144.788W") {
  const std::string text = " Location : 52200 (" + place + ")\n Cycle : 20240101 t00z UTC\n+---+\n" +
                           "| day | Hs avg | Hs spr | Tp avg | Tp spr | U10avg | U10spr |\n+---+\n" + rows + "+---+\n";
  return models::parse_bulletin(text, "gefs", {});
}

}  // namespace

TEST_CASE("an ensemble's rows of three numbers are height, period and wind, and its longitude is signed east") {
  const std::string row = "| 01 00 | 1.57 | 13.70 | 5.21 |\n";
  const Batch batch = ensemble_with(row);
  CHECK(batch.records.at(0).given[tp_s] == 13.7);
  CHECK(batch.records.at(0).given[wind_m_s] == 5.21);
  CHECK_FALSE(batch.records.at(0).given[hm0_spread_m]);
  CHECK(batch.site.position->longitude == Approx(144.788));
  CHECK(ensemble_with(row, "44.600N  -124.500W").site.position->longitude == Approx(-124.5));
  CHECK_THROWS_WITH(ensemble_with("| 31 21 | 1.5 | 0.1 | 9.0 | 0.3 | 6.0 | 0.5 |\n" + row), Contains("cut short"));
}

TEST_CASE("an ensemble's 9.99 in every cell is missing, and alone it is a value") {
  const std::string undefined = "| 01 00 | 9.99 | 9.99 | 9.99 | 9.99 | 9.99 | 9.99 |\n";
  const Batch batch = ensemble_with(undefined + "| 01 03 | 9.99 | 0.80 | 9.99 | 0.30 | 9.99 | 9.99 |\n");
  REQUIRE(batch.records.size() == 1);
  CHECK(batch.records[0].given[hm0_m] == 9.99);
  CHECK(batch.records[0].given[tp_s] == 9.99);
  CHECK_FALSE(batch.records[0].given[wind_m_s]);
  CHECK_THROWS_WITH(ensemble_with(undefined), Contains("undefined"));
  CHECK_THROWS_WITH(ensemble_with("| 01 00 | 9.99 | 9.99 | 9.99 |\n"), Contains("undefined"));
}

TEST_CASE("the period of Open-Meteo's best match is Te") {
  const std::string reply = R"({"latitude": 1, "longitude": 2, "hourly":
      {"time": ["2024-01-01T00:00"], "wave_height": [2], "wave_period": [8]}})";
  CHECK(models::parse_open_meteo(reply, "reply", "best_match", {}).records.at(0).given[te_s] == 8.0);
  CHECK(models::parse_open_meteo(reply, "reply", "ncep_gefswave025", {}).records.at(0).given[tp_s] == 8.0);
}

TEST_CASE("high and low waters are joined by a curve") {
  const Batch tide = coops::parse_levels(R"({"predictions": [{"t": "2024-01-01 00:00", "v": "0", "type": "L"},
      {"t": "2024-01-01 06:00", "v": "2", "type": "H"}, {"t": "2024-01-03 06:00", "v": "0", "type": "L"}]})",
                                         "reply");
  REQUIRE(tide.reports.size() == 61);
  CHECK(tide.reports[20].values[predicted_level_m] == 0.5);
  CHECK(tide.reports[60].values[predicted_level_m] == 2.0);
}

TEST_CASE("a density of -1e-21 is zero, and one that is really negative is kept to fail") {
  const double density = GENERATE(-1e-21, -0.5);
  auto records = seas(at("2024-01-01"), {2});
  records[0].spectrum.density[0] = static_cast<float>(density);
  Batch read;
  cdip::read_spectra(CdipFile(records), [&](Batch piece) { append(read, std::move(piece)); });
  SeaStateCalculator derive(100.0);
  CHECK(derive(read.records.at(0)).quality_inputs.negative == (density < -0.1));

  DirectionalGrid grid(geometric_grid(0.1, 1.1, 2), {0, 180});
  const std::vector<double> rays{density, 1, 0, 1};
  const Record reduced = grid.reduce(at("2024-01-01"), rays, DirectionalGrid::InnerAxis::frequency, 100.0);
  CHECK(derive(reduced).quality_inputs.negative == (density < -0.1));
}

TEST_CASE("a lone realtime spectrum that stops early is no spectrum, even with a line end") {
  const std::string whole = realtime_density(seas(at("2024-01-01"), {6}));
  std::size_t end = whole.rfind("2024");
  for (int band = 0; band < 7; ++band) end = whole.find(')', end) + 1;
  const auto table = ndbc::parse_band_table(whole.substr(0, end) + "\n", "cut");
  CHECK(table.rows.empty());
  CHECK_THAT(table.problems.messages.at(0), Contains("stops after 7 bands"));
}

TEST_CASE("NDBC weather without a last line end loses its last row only if that may be cut") {
  const std::string start = "#YY MM DD hh mm WDIR WSPD\n2024 01 01 00 00 270 21.0\n2024 01 01 01 00 270 ";
  CHECK(ndbc::parse_met(start + "22.0", "met").reports.at(1).values[anemometer_m_s] == 22.0);
  const Batch cut = ndbc::parse_met(start + "2", "met");
  CHECK(cut.reports.size() == 1);
  CHECK_THAT(cut.problems.messages.at(0), Contains("met:3: the file ends inside this row"));
}

}  // namespace buoyd::test
