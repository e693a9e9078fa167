#include "app/ingest/apply_calibration.h"

#include "app/ingest/forecast_ingest.h"

namespace buoyd {

void apply_calibration(const QueryContext& context, const Station& station, const std::string& model,
                       const std::vector<MonthFit>& fits) {
  {
    store::Transaction transaction(context.database);
    for (const MonthFit& fit : fits) {
      if (fit.converged) store::save_calibration(context.database, {station.key, model}, fit.month, fit.coefficients);
    }
    transaction.commit();
  }
  derive_forecasts_again(context.database, station, model);
}

}  // namespace buoyd
