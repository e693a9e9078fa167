#include "app/validation/no_pairs.h"

#include <array>

#include <fmt/format.h>

#include "app/validation/periods.h"
#include "store/forecasts.h"
#include "store/records.h"
#include "store/series.h"

namespace buoyd {
namespace {

std::optional<Period> model_times(const QueryContext& context, const store::ModelKey& model, Period period,
                                  LeadBin leads) {
  std::optional<Period> covered;
  store::visit_points(context.database, model, period, leads, [&](const store::ForecastPoint& point) {
    widen(covered, Period{point.time, point.time});
  });
  return covered;
}

std::optional<Period> buoy_times(const QueryContext& context, const Station& station, Period period) {
  const Series heights = store::load_series(context.database, station.key, Quantity::hm0_m, period);
  return heights.empty() ? std::nullopt : std::optional{Period{heights.front().time, heights.back().time}};
}

std::string buoy_lack(const QueryContext& context, const Station& station, Period period) {
  if (const auto failed = store::count_records(context.database, station.key, period, false); failed > 0)
    return fmt::format("The buoy is missing: none of its {} records has a usable height.", failed);
  if (const auto other = buoy_times(context, station, context.up_to_now({})))
    return fmt::format("The buoy is missing: it has no record then. It has others from {}.", covered_dates(other));
  return "The buoy is missing: it has no sea states. Use `buoyd backfill` or `buoyd import`.";
}

std::string model_lack(const QueryContext& context, const store::ModelKey& model, Period period, LeadBin leads) {
  if (model_times(context, model, period, LeadBin::all()))
    return fmt::format("The model is missing: {} has values then, but none at leads of {}; try --lead all.", model.name,
                       leads.text());
  if (const auto other = model_times(context, model, context.up_to_now({}), leads))
    return fmt::format("The model is missing: {} has no value then. It has others at these leads from {}.", model.name,
                       covered_dates(other));
  return fmt::format("The model is missing: {} has no value at these leads so far.", model.name);
}

}  // namespace

NoPairs explain_no_pairs(const QueryContext& context, const Station& station, const std::string& model, Period period,
                         LeadBin leads) {
  const store::ModelKey key{station.key, model};
  const Period past = context.up_to_now(period);
  const auto measured = buoy_times(context, station, past);
  const auto modelled = model_times(context, key, past, leads);
  // The API reaches back a hundred years by default, and that date would only puzzle.
  const std::string until = past.from > past.to ? "on" : "to " + format_date(past.to);
  std::string reason = period.from < month_start(1950, 1)
                           ? fmt::format("There are no pairs up {}.", until)
                           : fmt::format("There are no pairs from {} {}.", format_date(period.from), until);
  if (measured && modelled) {
    reason += fmt::format(
        " The buoy has records from {}, and {} has values at leads of {} from {}, but never of one quantity within 30 "
        "minutes of each other.",
        covered_dates(measured), model, leads.text(), covered_dates(modelled));
    return {MissingSide::neither, leads.from < 0h ? reason : reason + " Try --lead all."};
  }
  if (!measured) reason += " " + buoy_lack(context, station, past);
  if (!modelled) reason += " " + model_lack(context, key, past, leads);
  return {measured ? MissingSide::model : modelled ? MissingSide::buoy : MissingSide::both, reason};
}

Json no_pairs_json(const std::optional<NoPairs>& no_pairs) {
  constexpr std::array names{"buoy", "model", "both", "neither"};
  if (!no_pairs) return nullptr;
  return {{"missing", names.at(static_cast<std::size_t>(no_pairs->missing))}, {"reason", no_pairs->reason}};
}

}  // namespace buoyd
