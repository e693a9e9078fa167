#include <fmt/format.h>

#include "app/assessment/topics.h"
#include "assessment/climate.h"

namespace buoyd {
namespace {

void add_results(TopicResult& finding, const Typicality& result, Quantity quantity) {
  const int decimals = info(quantity).decimals;
  const auto figures = [&](const MonthDifference& each) {
    return std::vector<Cell>{{"mean", "Period", each.mean, decimals},
                             {"long_mean", "Long period", each.long_mean, decimals},
                             {"difference", "Difference", each.difference(), decimals},
                             {"percent", "Difference (%)", each.percent(), 1}};
  };
  finding.json["overall"] = object_of(figures(result.overall));
  Table months{"months", "Monthly mean " + heading_of(quantity), {}};
  for (std::size_t month = 0; month < 12; ++month) add_month_row(months, month, figures(result.months[month]));
  Table quantiles{"quantiles", "", {}};
  for (std::size_t i = 0; i < result.shares.size(); ++i) {
    add_row(quantiles, {{"percent", "Time at or under (%)", 100 * result.shares[i], 1},
                        {"value", "Period", result.quantiles[i], decimals},
                        {"long_value", "Long period", result.long_quantiles[i], decimals}});
  }
  finding.add(Chart("Monthly means", month_axis(), axis_from_zero(heading_of(quantity)))
                  .draw("Period", "line", months, {"name", "mean"})
                  .draw("Long period", "line", months, {"name", "long_mean"}));
  finding.add(Chart("Quantiles", axis_from_zero("Long period: " + heading_of(quantity)),
                    axis_from_zero("Period: " + heading_of(quantity)))
                  .draw("Quantiles", "points", quantiles, {"long_value", "value"})
                  .draw("Equal", "dashed", quantiles, {"long_value", "long_value"}, 6));
  finding.add(std::move(months));
  finding.add(std::move(quantiles));
}

}  // namespace

TopicResult assess_typicality(AssessmentInput& study) {
  const Quantity quantity = study.options.quantity;
  if (info(quantity).is_direction()) throw UsageError("typicality compares sizes; --quantity cannot be a direction");
  const Series& chosen = study.needed(quantity);
  const Period& period = study.options.period;
  const bool whole = period.from == earliest_time && period.to == latest_time;
  const auto recent = slice(chosen, whole ? Period{chosen.back().time - Days{365}} : Period{});
  const Series series(recent.begin(), recent.end());

  AssessmentOptions options;
  options.model = study.options.model;
  options.period = study.options.long_period;
  AssessmentInput longer(study.context, study.station, options);
  const bool same_record = whole && options.period.from == earliest_time && options.period.to == latest_time;
  const Series& long_series = same_record ? chosen : longer.needed(quantity);
  const Coverage long_coverage = coverage_of(long_series);
  if (same_record && long_coverage.hours < 1.5 * coverage_of(series).hours)
    study.lacks("longer period to compare its last year with",
                "import more years, or choose a shorter period with --from and --to");

  TopicResult finding(study, series, 0);
  const Typicality result = typicality_of(series, long_series);
  const std::string long_text = format_date(long_coverage.period.from) + " to " + format_date(long_coverage.period.to);
  const std::string text = format_date(series.front().time) + " to " + format_date(series.back().time);
  if (const auto difference = result.overall.percent()) {
    finding.summary.push_back(fmt::format("Mean {} over {} was {:.1f}% {} that of the same months over {}.",
                                          info(quantity).label, text, std::abs(*difference),
                                          *difference < 0 ? "below" : "above", long_text));
  } else {
    finding.summary.push_back(
        fmt::format("{} shares no month of 400 hours with {}, so only quantiles compare.", text, long_text));
  }
  finding.basis += fmt::format(" Long period {}: {} of data.", long_text, describe_length(long_coverage.hours));
  if (long_coverage.years() < long_term_years)
    finding.warnings.emplace_back("The long period holds under 10 years of data, and may not be typical itself.");
  finding.set({{"quantity", "", info(quantity).name},
               {"long_from", "", format_time(long_coverage.period.from)},
               {"long_to", "", format_time(long_coverage.period.to)},
               {"long_years", "", long_coverage.years(), 0}});
  add_results(finding, result, quantity);
  return finding;
}

}  // namespace buoyd
