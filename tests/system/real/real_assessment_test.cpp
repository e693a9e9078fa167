#include "support/process.h"

namespace buoyd::test {
namespace {

constexpr double tolerance = 0.005;

class Imported {
 public:
  Imported(const std::string& station, const Words& arguments) : where_{"--station", station, "--db", dir_ / "db"} {
    buoyd_ok(Words{"import"} + where_ + arguments);
  }
  Json operator()(const Words& arguments) const {
    return buoyd(Words{"assess", "--format", "json"} + where_ + arguments).json();
  }

 private:
  TempDir dir_;
  Words where_;
};

void check_column(const Json& rows, const std::string& key, const std::vector<double>& expected,
                  double share = tolerance) {
  REQUIRE(rows.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    INFO(key << " in row " << i);
    CHECK(rows[i].at(key) == within(expected[i], share));
  }
}

void check_published(const Imported& assess) {
  const Words period{"--from", "2005-03", "--to", "2009-05"};
  const Json power = assess(Words{"climate"} + period)["j_kw_m"];
  CHECK(power["mean"] == within(33.96, tolerance));
  CHECK(power["record_mean"] == within(33.49, tolerance));
  const Json months = assess(Words{"typicality", "--long-from", "1997-01", "--long-to", "2009-06"} + period)["months"];
  const std::array published{-3, -19, -13, 3, 0, -11, 6, 0, -9, -8, -25, -1};
  for (std::size_t month = 0; month < 12; ++month) CHECK(months[month]["percent"] == near(published[month], 1.1));
}

void check_climate(const Imported& assess) {
  const Json climate = assess({"climate"});
  CHECK(climate["coverage"]["records"] == 148003);
  check_column({climate["hm0_m"], climate["te_s"], climate["j_kw_m"], climate["eps0"]}, "mean",
               {2.441, 9.351, 36.53, 0.3305});
  for (const auto& [key, value] : {std::pair{"p10", 5.34}, {"p50", 22.17}, {"p90", 83.27}})
    CHECK(climate["j_kw_m"][key] == within(value, tolerance));
  check_column(climate["months"], "j_kw_m",
               {56.16, 60.84, 47.59, 33.13, 18.15, 17.63, 14.51, 12.13, 19.43, 33.68, 54.56, 70.52});
  const Json scatter = assess({"scatter"});
  const Json leading{scatter["commonest"], scatter["most_energetic"]};
  check_column(leading, "hm0_from_m", {1.5, 3});
  check_column(leading, "te_from_s", {7, 10});
  CHECK(leading[0]["hours_per_year"] == within(357, tolerance));
  CHECK(leading[1]["energy_percent"] == within(2.98, tolerance));
}

void check_energy(const Imported& assess) {
  const Json recoverable = assess({"recoverable"});
  Json ranges = Json::array();
  for (const Json& range : recoverable["ranges"]) {
    if (range["fold"] == 100 &&
        (range["threshold_kw_m"] == 1 || range["threshold_kw_m"] == 2 || range["threshold_kw_m"] == 3))
      ranges.push_back(range);
  }
  check_column(ranges, "percent", {22.8, 24.3, 24.4, 31.3, 33.5, 33.8, 38.3, 41.3, 41.7});
  const Json devices = assess({"small-wec"})["devices"];
  check_column(devices, "baseline_mean_kw", {5.646, 29.91, 188.9, 535.5});
  check_column(devices, "expanded_mean_kw", {4.575, 21.54, 104.4, 284.5});
}

void check_storms_and_calms(const Imported& assess) {
  const Json height = assess({"extremes"})["hm0_m"];
  CHECK(height["years"] == 18);
  CHECK(height["shape"] == within(-0.488, tolerance));
  check_column(height["levels"], "value", {10.77, 10.89});
  check_column(height["levels"], "low", {10.37, 10.52}, 0.02);
  check_column(height["levels"], "high", {12.69, 13.31}, 0.02);
  check_column(assess({"contours"})["contours"], "hm0_m", {11.99, 12.55}, 0.03);
  const Json windows = assess({"windows"})["activities"][0];
  CHECK(windows["workable_percent"] == within(15.6, 0.02));
  CHECK(windows["observed_years"] == within(16.88, 0.02));
  check_column(windows["durations"], "windows", {308, 66, 20, 1}, 0.02);
}

void check_peaks_and_contours(const Imported& assess) {
  const Json height = assess({"extremes", "--method", "pot"})["hm0_m"];
  CHECK(height["threshold"] == within(5.864, tolerance));
  CHECK(height["storms"] == 152);
  CHECK(height["shape"] == within(-0.119, 0.01));
  CHECK(height["scale"] == within(1.298, 0.01));
  check_column(height["levels"], "years", {1, 10, 50, 100});
  check_column(height["levels"], "value", {8.37, 10.39, 11.50, 11.92}, 0.01);
  // There is no reference for the conditional contour, but its top must agree with the levels from the storms.
  check_column(assess({"contours"})["conditional_contours"], "hm0_m", {11.50, 11.92}, 0.03);
}

double sum_of_bins(const Json& systems) {
  double sum = 0;
  for (const Json& bin : systems["bins"]) sum += bin["energy_mwh_m"].get<double>();
  return sum;
}

}  // namespace

TEST_CASE("21 years at 46022 give the published figures and those of NumPy, SciPy and MHKiT", "[real]") {
  NEEDS_REAL_DATA()
  const Imported assess("46022", {"--depth", "631", real("data/ndbc/swden")});
  check_published(assess);
  check_climate(assess);
  check_energy(assess);
  check_storms_and_calms(assess);
  check_peaks_and_contours(assess);
  CHECK(sum_of_bins(assess({"systems"})) == within(320.3, tolerance));
}

TEST_CASE("the wave systems of a directional year hold all of its energy", "[real]") {
  NEEDS_REAL_DATA()
  const Imported assess("41010", {"--depth", "873", real("data/ndbc/directional")});
  CHECK(sum_of_bins(assess({"systems"})) == within(104.1, tolerance));
}

TEST_CASE("the seven storms of a year at 41010 give no level", "[real]") {
  NEEDS_REAL_DATA()
  const Imported assess("41010", {"--depth", "873", real("data/ndbc/directional")});
  const Json peaks = assess({"extremes", "--method", "pot"});
  CHECK(peaks["hm0_m"]["storms"] == 7);
  CHECK(peaks["hm0_m"]["levels"].empty());
  CHECK_THAT(dump(peaks["warnings"]), Contains("too few storms"));
}

TEST_CASE("the reports of 46026 give SciPy's extremes and Weibull fit", "[real]") {
  NEEDS_REAL_DATA()
  const Imported assess("46026", {real("data/ndbc/stdmet")});
  const Json extremes = assess({"extremes"});
  CHECK(extremes["reported_hs_m"]["years"] == 35);
  check_column(extremes["reported_hs_m"]["levels"], "value", {8.37, 8.63});
  CHECK(extremes["anemometer_m_s"]["years"] == 34);
  check_column(extremes["anemometer_m_s"]["levels"], "value", {21.84, 22.27});
  CHECK_THAT(dump(extremes["warnings"]), Contains("22.6 m/s was observed on 1998"));
  const Json wind = assess({"wind"});
  CHECK(wind["mean_m_s"] == within(5.581, tolerance));
  CHECK(wind["weibull_shape"] == within(1.830, tolerance));
  CHECK(wind["weibull_scale_m_s"] == within(6.290, tolerance));
}

}  // namespace buoyd::test
