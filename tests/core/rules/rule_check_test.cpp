#include "rules/rule_check.h"

#include "support/basics.h"

namespace buoyd::test {
namespace {

std::string flaw(const std::string& when, const std::string& clear = "") {
  const Rule rule{"", parse_condition(when), clear.empty() ? Condition{} : parse_condition(clear), {}, {}, {}};
  return flaw_of(rule, [](Quantity quantity) {
    return quantity == Quantity::hm0_m ? ValueRange{0, 25} : ValueRange{};
  });
}

}  // namespace

TEST_CASE("a rule whose comparisons exclude each other can never fire") {
  const std::string when = GENERATE(
      "hm0_m > 4 and hm0_m < 3", "hm0_m > 4 and hm0_m <= 4", "hm0_m < 0", "hm0_m > 400", "theta_j_deg > 360",
      "wind_dir_deg in 300..30 and wind_dir_deg in 90..180", "wind_dir_deg in 10..20 and wind_dir_deg > 25",
      "hm0_m > 4 and max(hm0_m, 3h) < 3", "min(hm0_m, 6h) > 3 and mean(hm0_m, 3h) < 2", "age > 6h and age < 3h",
      "age > 3h and hm0_m > 4", "age > 6h and spectra_age < 3h", "offset(theta_j_deg, gfs, 3d) > 200",
      "ratio(hm0_m, gfs, 3d) < 0", "forecast_min(hm0_m, 48h) > 3 and forecast_max(hm0_m, 24h) < 2");
  CAPTURE(when);
  CHECK_THAT(flaw(when), Contains("can never fire"));
}

TEST_CASE("a rule that is always true, or whose clear is not possible, can never clear") {
  CHECK_THAT(flaw("hm0_m >= 0"), Contains("can never clear"));
  CHECK_THAT(flaw("wind_dir_deg in 0..360"), Contains("can never clear"));
  CHECK_THAT(flaw("hm0_m > 4", "hm0_m > 5"), Contains("can never clear"));
  CHECK_THAT(flaw("hm0_m > 4", "hm0_m < 0"), Contains("can never clear"));
  CHECK_THAT(flaw("hm0_m > 4", "hm0_m < 2 and hm0_m > 3"), Contains("can never clear"));
  CHECK_THAT(flaw("hm0_m > 4", "hm0_m < 5"), Contains("overlaps"));
  CHECK_THAT(flaw("hm0_m >= 4", "hm0_m <= 4"), Contains("overlaps"));
}

TEST_CASE("sound rules have no flaw") {
  CHECK(flaw("hm0_m > 4", "hm0_m <= 4").empty());
  CHECK(flaw("hm0_m >= 4 and hm0_m <= 4").empty());
  CHECK(flaw("hm0_m > 4 and wind_m_s > 15", "hm0_m < 3").empty());
  CHECK(flaw("hm0_m > 4", "max(hm0_m, 6h) < 3.5").empty());
  CHECK(flaw("hm0_m > 4", "wind_m_s < 10").empty());
  CHECK(flaw("hm0_m > 4", "age > 6h").empty());
  CHECK(flaw("hm0_m > 4 and mean(hm0_m, 24h) < 2").empty());
  CHECK(flaw("max(hm0_m, 3h) < 2 and mean(hm0_m, 24h) > 3").empty());
  CHECK(flaw("wind_dir_deg in 300..30 and wind_dir_deg in 20..90").empty());
  CHECK(flaw("energy(j_kw_m, 24h) > 50000").empty());
  CHECK(flaw("air_temp_c < -5").empty());
  CHECK(flaw("spectra_age > 6h and age <= 3h", "spectra_age <= 3h").empty());
}

}  // namespace buoyd::test
