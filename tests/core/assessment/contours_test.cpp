#include "assessment/contours.h"

#include <cmath>

#include "assessment/conditional_model.h"
#include "base/random.h"
#include "support/basics.h"

namespace buoyd::test {
namespace {

const ConditionalModel swell_coast{0.6, 2, 1.5, {1.6, 0.35, 0.6}, {0.06, 0.18, -0.35}, 0};
const ConditionalModel storm_coast{0.2, 1, 1.1, {1.2, 0.6, 0.35}, {0.08, 0.12, -0.6}, 0};

std::vector<BulkSeaState> seas_from(const ConditionalModel& truth, int count) {
  Random random(8);
  std::vector<BulkSeaState> seas;
  const Time first = at("2000-01-01");
  const auto [a, b] = std::pair{truth.a, truth.b};
  for (int i = 0; i < count; ++i) {
    const double h = truth.location_m + truth.scale_m * std::pow(-std::log(random.uniform()), 1 / truth.shape);
    const double log_period = a[0] + a[1] * std::pow(h, a[2]) + (b[0] + b[1] * std::exp(b[2] * h)) * random.normal();
    seas.push_back({first + i * 1h, 1, h, std::exp(log_period), 1});
  }
  return seas;
}

/// By counting the edges that a ray crosses.
bool encloses(const std::vector<ContourPoint>& line, const BulkSeaState& sea) {
  bool inside = false;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const ContourPoint from = line[i - 1];
    const ContourPoint to = line[i];
    if ((from.hm0_m > sea.hm0_m) == (to.hm0_m > sea.hm0_m)) continue;
    if (sea.te_s < std::lerp(from.te_s, to.te_s, (sea.hm0_m - from.hm0_m) / (to.hm0_m - from.hm0_m))) inside = !inside;
  }
  return inside;
}

}  // namespace

TEST_CASE("the conditional model's parameters are recovered") {
  const ConditionalModel truth = GENERATE(swell_coast, storm_coast);
  const ConditionalModel fit = fit_conditional_model(seas_from(truth, 100000)).value();
  CHECK(fit.location_m == near(truth.location_m, 0.1));
  CHECK(fit.scale_m == within(truth.scale_m, 0.06));
  CHECK(fit.shape == within(truth.shape, 0.04));
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(fit.a[i] == within(truth.a[i], 0.1));
    CHECK(fit.b[i] == within(truth.b[i], 0.15));
  }
  const auto fitted = contour_of(fit, 50, 1h);
  const auto exact = contour_of(truth, 50, 1h);
  for (const std::size_t degrees : {0U, 45U, 90U, 270U, 315U}) {
    CHECK(fitted[degrees].hm0_m == within(exact[degrees].hm0_m, 0.03));
    CHECK(fitted[degrees].te_s == within(exact[degrees].te_s, 0.04));
  }
}

TEST_CASE("the top of a conditional contour is the height of one sea state in the return period") {
  const ContourPoint top = contour_of(swell_coast, 50, 3h).front();
  CHECK(top.hm0_m == Approx(0.6 + 2 * std::pow(std::log(50 * 8766 / 3.0), 1 / 1.5)));
  CHECK(top.te_s == Approx(std::exp(1.6 + 0.35 * std::pow(top.hm0_m, 0.6))));
}

TEST_CASE("too few seas, or seas of one height or period, give no conditional model") {
  CHECK_FALSE(fit_conditional_model(seas_from(swell_coast, 999)));
  auto seas = seas_from(swell_coast, 1000);
  CHECK(fit_conditional_model(seas));
  const auto same = GENERATE(&BulkSeaState::hm0_m, &BulkSeaState::te_s);
  for (BulkSeaState& sea : seas) sea.*same = 5;
  CHECK_FALSE(fit_conditional_model(seas));
}

TEST_CASE("as many seas lie outside the true contour as are expected, which is far more than one in the period") {
  const auto seas = seas_from(swell_coast, 5 * 8766);
  const OutsideCount count = count_outside(seas, radii_of(swell_coast, seas), contour_radius(0.1, 1h));
  // One sea in each period would be 50.
  CHECK(count.expected == within(417, 0.01));
  CHECK(static_cast<double>(count.records) == near(count.expected, 3 * std::sqrt(count.expected)));
  CHECK(static_cast<double>(count.high_records) == within(count.expected / 2, 0.2));
  CHECK_FALSE(count.too_many_storms());
}

TEST_CASE("the seas that are counted as outside are those outside the line that is drawn") {
  const auto seas = seas_from(swell_coast, 2000);
  const auto check = [&](const auto& model) {
    const auto line = contour_of(model, 0.1, 24h);
    const auto drawn = std::ranges::count_if(seas, [&](const BulkSeaState& sea) { return !encloses(line, sea); });
    REQUIRE(drawn > 100);
    CHECK(count_outside(seas, radii_of(model, seas), contour_radius(0.1, 24h)).records ==
          near(static_cast<double>(drawn), 1));
  };
  check(fit_conditional_model(seas).value());
  check(fit_principal_model(seas).value());
}

TEST_CASE("one storm outside a contour is chance, and many are a misfit") {
  auto seas = seas_from(swell_coast, 2000);
  const auto count = [&] { return count_outside(seas, radii_of(swell_coast, seas), contour_radius(50, 1h)); };
  for (std::size_t i = 0; i < 10; ++i) seas[i].hm0_m = 15;
  CHECK(count().high_records == 10);
  CHECK(count().high_storms == 1);
  CHECK_FALSE(count().too_many_storms());
  for (const std::size_t i : {500U, 1000U, 1500U}) seas[i].hm0_m = 15;
  CHECK(count().too_many_storms());
}

}  // namespace buoyd::test
