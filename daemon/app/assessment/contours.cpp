#include "assessment/contours.h"

#include <set>

#include <fmt/format.h>

#include "app/assessment/topics.h"

namespace buoyd {
namespace {

/// One sea from each small patch, which draws the same picture as all of them.
Json thinned(const std::vector<BulkSeaState>& seas) {
  const double patch_m = std::ranges::max(seas, {}, &BulkSeaState::hm0_m).hm0_m / 60;
  std::set<std::pair<int, int>> patches;
  Json points = Json::array();
  for (const BulkSeaState& sea : seas) {
    if (patches.emplace(bin_of(sea.hm0_m, patch_m), bin_of(sea.te_s, 0.25)).second)
      points.push_back({std::round(sea.te_s * 100) / 100, std::round(sea.hm0_m * 100) / 100});
  }
  return points;
}

}  // namespace

TopicResult assess_contours(AssessmentInput& input) {
  const auto& seas = input.seas();
  if (seas.size() < least_contour_seas)
    input.lacks(fmt::format("more than {} sea states, and a contour takes {}", seas.size(), least_contour_seas),
                import_spectra);
  TopicResult result(input, input.series(Quantity::j_kw_m), long_term_years);
  const double highest_m = std::ranges::max(seas, {}, &BulkSeaState::hm0_m).hm0_m;
  result.set({{"sea_state_h", "", in_hours(input.options.sea_state), 0}, {"largest_hm0_m", "", highest_m, 0}});
  Table points{"points", "", {}};
  Table tops{"contours", "The top of each contour", {}};
  Chart chart(fmt::format("Contours for sea states of {}", describe_duration(input.options.sea_state)),
              axis_from_zero("Te (s)"), axis_from_zero("Hm0 (m)"));
  chart.draw("Records (thinned)", SeriesStyle::points, thinned(seas), 6).tall();
  const auto model = fit_joint_model(seas);
  std::vector<ContourPoint> highest;
  for (const std::size_t years : model ? std::vector<std::size_t>{50, 100} : std::vector<std::size_t>{}) {
    const auto contour = contour_of(*model, static_cast<double>(years), input.options.sea_state);
    const auto row = [&](ContourPoint point) {
      return std::vector<TableCell>{
          {"years", "Years", years}, {"hm0_m", "Hm0 (m)", point.hm0_m, 2}, {"te_s", "Te (s)", point.te_s, 2}};
    };
    Json line = Json::array();
    for (const ContourPoint& point : contour) {
      add_row(points, row(point));
      line.push_back({number(point.te_s), number(point.hm0_m)});
    }
    highest.push_back(std::ranges::max(contour, {}, &ContourPoint::hm0_m));
    add_row(tops, row(highest.back()));
    chart.draw(fmt::format("{} years", years), years == 50 ? SeriesStyle::line : SeriesStyle::dashed, std::move(line),
               years == 50 ? 0 : 1);
  }
  if (model) {
    result.summary.push_back(fmt::format(
        "The 50-year contour tops out at Hm0 {:.2f} m with Te {:.1f} s, and the 100-year at {:.2f} m with {:.1f} s.",
        highest[0].hm0_m, highest[0].te_s, highest[1].hm0_m, highest[1].te_s));
    if (highest_m > highest[0].hm0_m)
      result.warnings.push_back(
          fmt::format("Hm0 {:.2f} m was observed, above the 50-year contour: the model understates this site's storms.",
                      highest_m));
  } else {
    result.summary.emplace_back("The joint distribution could not be fitted, so no contour is given.");
    result.warnings.emplace_back("The fit did not converge: the sea states hardly vary.");
  }
  result.add(chart);
  result.add(std::move(points));
  result.add(std::move(tops));
  return result;
}

}  // namespace buoyd
