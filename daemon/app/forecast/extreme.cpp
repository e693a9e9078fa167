#include "app/forecast/extreme.h"

#include "app/forecast/forecasts.h"
#include "app/forecast/models.h"

namespace buoyd {

std::optional<Reading> read_forecast_extreme(const QueryContext& context, const Station& station, const Term& term) {
  const bool wants_max = term.kind == Term::Kind::forecast_max;
  const Comparison side{term, wants_max ? Comparison::Operator::less : Comparison::Operator::greater};
  for (const std::string& model : models_of(context, station)) {
    const auto forecast = corrected_forecast_of(context, station, model, term.quantity);
    if (!forecast || !forecast->fit().ever_forecast) continue;
    if (context.now > forecast->fit().stale_after) return std::nullopt;
    std::optional<double> extreme;
    bool whole = true;
    for (Time hour = floor_hour(context.now);
         hour <= std::min<Time>(context.now + term.window, context.now + longest_forecast); hour += 1h) {
      const auto value = forecast->value_against(side, hour);
      whole &= value.has_value();
      if (value && (!extreme || (*value > *extreme) == wants_max)) extreme = value;
    }
    if (!extreme) return std::nullopt;
    return Reading{*extreme, !whole, false, whole ? "" : "the forecast does not cover all of that time"};
  }
  return std::nullopt;
}

}  // namespace buoyd
