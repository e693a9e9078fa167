#include <algorithm>

#include "app/validation/validation_document.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

int run_validate(const Arguments& arguments) {
  const LeadBin leads = parse_lead_bin(arguments.text("--lead", "0-6h"));
  const CommandContext context(arguments);
  const auto stations = context.stations(arguments);

  const auto results = validate_all(context, stations, arguments.all("--model"), arguments.period(), leads);
  print(validation_document(context, results), arguments);
  return 0;
}

}  // namespace

Command validate_command() {
  return {"validate",
          "Compare models with the buoys",
          {"buoyd validate --station 46050 --model gfs", "buoyd validate --station 46050 --model gfs --lead 1-2d",
           "buoyd validate --region oregon"},
          {{"--station", "ID", "The station; may be repeated (default: all)", true},
           {"--model", "NAME", "The model; may be repeated, to set several side by side (default: all)", true},
           {"--region", "NAME", "The stations of this region"},
           {"--lead", "RANGE", "Lead times: 0-6h (default), 6-24h, 2-3d and so on, or all"},
           options::config,
           options::db,
           options::format,
           options::table,
           options::from,
           options::to,
           options::now},
          &run_validate};
}

}  // namespace buoyd
