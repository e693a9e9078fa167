#include "app/forecast/forecast_document.h"
#include "app/validation/matches.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

int forecast(const Arguments& arguments) {
  const CommandContext context(arguments);
  const Station station = context.station();
  const auto models = models_of(context, station);
  if (models.empty())
    throw NotFound(station.id + " has no model; add a [[station.model]], or use `buoyd import --model`");
  std::vector<Quantity> quantities;
  for (const auto& name : arguments.all("--quantity")) quantities.push_back(quantity_named(name));
  if (quantities.empty()) quantities = {Quantity::hm0_m, Quantity::te_s, Quantity::j_kw_m, Quantity::wind_m_s};
  print(forecast_document(context, station, arguments.text("--model", models.front()), quantities), arguments);
  return 0;
}

}  // namespace

Command forecast_command() {
  return {"forecast",
          "Show the newest forecast, raw beside corrected by the buoy",
          {"buoyd forecast --station 46050", "buoyd forecast --station 46050 --model gfs --quantity tp_s --format csv"},
          {options::station,
           {"--model", "NAME", "The model (default: the station's first)"},
           {"--quantity", "NAME", "What to show; may be repeated (default: Hm0, Te, J and wind)", true},
           options::config,
           options::db,
           options::format,
           options::now},
          &forecast};
}

}  // namespace buoyd
