#include "assessment/extremes.h"

#include <fmt/format.h>

#include "app/assessment/topics.h"
#include "base/strings.h"

namespace buoyd {
namespace {

using enum Quantity;

constexpr std::array return_years{50.0, 100.0};
/// The highest single wave of a storm, over its Hm0 (RE Vision 2010).
constexpr double largest_wave_ratio = 2;
constexpr std::size_t most_charted_maxima = 150;

std::string summary_of(Quantity quantity, const Extremes& extremes) {
  const std::string_view label = info(quantity).label;
  const std::string largest = "the largest observed is " + describe_value(quantity, extremes.largest.value);
  if (extremes.levels.empty()) return fmt::format("{} has no return level; {}.", label, largest);
  if (extremes.outruns_record())
    return fmt::format("The record cannot carry a 50-year {}; {}.",
                       quantity == hm0_m ? std::string(label) : lower(label), largest);
  return fmt::format("{} reaches {} once in 50 years and {} once in 100{}; {}.", label,
                     describe_value(quantity, extremes.levels[0].value),
                     describe_value(quantity, extremes.levels[1].value),
                     extremes.daily ? ", by a rough fit to daily maxima" : "", largest);
}

std::vector<std::string> warnings_of(Quantity quantity, const Extremes& extremes) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& text) {
    warnings.push_back(fmt::format("{}: {}", info(quantity).label, text));
  };
  if (extremes.daily && extremes.maxima.size() < least_extreme_days) {
    warn(fmt::format("{} observed days are too few for a fit, which takes {}.", extremes.maxima.size(),
                     least_extreme_days));
  } else if (!extremes.fit) {
    warn("the fit did not converge, so no level is given.");
  }
  if (extremes.outruns_record()) warn("the fitted levels are over twice anything observed, and are not credible.");
  if (std::ranges::any_of(extremes.levels, [](const ReturnLevel& level) { return !level.low || !level.high; }))
    warn("the data do not bound one end of an interval.");
  const auto passed = std::find_if(extremes.levels.rbegin(), extremes.levels.rend(),
                                   [&](const ReturnLevel& level) { return level.value < extremes.largest.value; });
  if (passed != extremes.levels.rend()) {
    warn(fmt::format("{} was observed on {}, above the {:g}-year level{}.",
                     describe_value(quantity, extremes.largest.value), format_date(extremes.largest.time),
                     passed->years,
                     extremes.largest_left_out
                         ? fmt::format(", in a {} with too little data to be fitted", extremes.daily ? "day" : "year")
                         : ""));
  }
  return warnings;
}

Chart level_chart(Quantity quantity, const Extremes& extremes) {
  const double per_year = extremes.blocks_per_year();
  const std::size_t count = extremes.maxima.size();
  const auto years_at = [&](std::size_t rank) {
    return static_cast<double>(count + 1) / static_cast<double>(rank) / per_year;
  };
  const std::size_t shown = std::min(count, most_charted_maxima);
  Json observed = Json::array();
  for (std::size_t rank = shown; rank > 0; --rank)
    observed.push_back({number(years_at(rank)), number(extremes.maxima[count - rank])});
  Json fitted = Json::array();
  for (int step = 0; step <= 60; ++step) {
    const double years = years_at(shown) * std::pow(return_years.back() / years_at(shown), step / 60.0);
    fitted.push_back({number(years), number(extremes.fit->level(years * per_year))});
  }
  Json interval = Json::array();
  for (const ReturnLevel& level : extremes.levels) {
    if (level.low && level.high && !extremes.outruns_record())
      interval.push_back({level.years, number(level.low), number(level.high)});
  }
  return Chart(fmt::format("Return levels: {}", info(quantity).label),
               {"Return period (years)", AxisType::value, {}, {}, true}, {heading_of(quantity)})
      .draw(extremes.daily ? "Highest daily maxima" : "Yearly maxima", SeriesStyle::points, std::move(observed), 1)
      .draw("Fit", SeriesStyle::line, std::move(fitted), 0)
      .draw("95% interval", SeriesStyle::band, std::move(interval), 0);
}

void add_quantity(TopicResult& result, Quantity quantity, const Extremes& extremes, Table& levels, Table& fits) {
  const auto fitted = [&](double Gev::*figure) {
    return extremes.fit ? std::optional{*extremes.fit.*figure} : std::nullopt;
  };
  add_row(fits, {{"quantity", "", info(quantity).name},
                 {"label", "Quantity", heading_of(quantity)},
                 {"years", "Years", extremes.years},
                 {"block", "Block", extremes.daily ? "day" : "year"},
                 {"maxima", "Maxima", extremes.maxima.size()},
                 {"location", "Location", fitted(&Gev::location), 2},
                 {"scale", "Scale", fitted(&Gev::scale), 2},
                 {"shape", "Shape", fitted(&Gev::shape), 3},
                 {"largest", "Largest", extremes.largest.value, 2},
                 {"largest_time", "", format_time(extremes.largest.time)},
                 {"largest_day", "On", format_date(extremes.largest.time)}});
  Json json = fits.rows.back();
  json["levels"] = Json::array();
  const bool is_height = quantity == hm0_m || quantity == reported_hs_m;
  for (const ReturnLevel& level : extremes.levels) {
    add_row(levels, {{"quantity", "", info(quantity).name},
                     {"label", "Quantity", heading_of(quantity)},
                     {"years", "Years", static_cast<std::size_t>(level.years)},
                     {"value", "Level", level.value, 2},
                     {"low", "95% from", level.low, 2},
                     {"high", "to", level.high, 2},
                     {"largest_wave_m", "Largest wave, about (m)",
                      is_height ? std::optional{largest_wave_ratio * level.value} : std::nullopt, 0}});
    json["levels"].push_back(levels.rows.back());
  }
  result.json[name_of(quantity)] = std::move(json);
  result.summary.push_back(summary_of(quantity, extremes));
  const std::string daily =
      "With under ten half-observed years, daily maxima are fitted. Days are neither independent nor alike through the "
      "year: do not design to these levels.";
  if (extremes.fit && extremes.daily && std::ranges::count(result.warnings, daily) == 0)
    result.warnings.push_back(daily);
  for (std::string& warning : warnings_of(quantity, extremes)) result.warnings.push_back(std::move(warning));
  if (extremes.fit) result.add(level_chart(quantity, extremes));
}

}  // namespace

TopicResult assess_extremes(AssessmentInput& input) {
  std::vector<Quantity> present{hm0_m, reported_hs_m, input.first_present({anemometer_m_s, wind_m_s}), gust_m_s,
                                current_m_s};
  std::erase_if(present, [&](Quantity quantity) { return input.series(quantity).empty(); });
  if (present.empty()) input.lacks("heights, winds or currents", "import spectra, or NDBC's stdmet files");
  // Beside spectra, the station's own heights are worth a fit only where they cover clearly more time.
  if (present.size() > 1 && present[1] == reported_hs_m &&
      coverage_of(input.series(reported_hs_m)).hours < 1.1 * coverage_of(input.series(hm0_m)).hours)
    present.erase(present.begin() + 1);
  TopicResult result(input, input.series(present.front()), long_term_years);
  Table levels{"levels", "Return levels", {}};
  Table fits{"fits", "Fits", {}};
  for (const Quantity quantity : present)
    add_quantity(result, quantity, extremes_of(input.series(quantity), return_years), levels, fits);
  if (!levels.rows.empty()) result.tables.push_back(std::move(levels));
  result.tables.push_back(std::move(fits));
  return result;
}

}  // namespace buoyd
