#include "app/assessment/estimated_share.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "app/common/estimate_notes.h"
#include "store/records.h"
#include "store/tallies.h"

namespace buoyd {
namespace {

/// Empty where nothing is estimated, which is quick to find out.
std::map<Quantity, Tally> tallies_with_estimates(const AssessmentInput& input) {
  store::Database& database = input.context.database;
  const store::StationKey station = input.station.key;
  const Period period = input.context.up_to_now(input.options.period);
  const auto hindcast =
      input.is_hindcast() ? store::find_run(database, {station, input.options.model}, std::nullopt) : std::nullopt;
  if (hindcast ? !store::has_estimates(database, *hindcast) : !store::has_estimates(database, station, period))
    return {};

  std::map<Quantity, Tally> tallies;
  for (const Quantity quantity : {Quantity::hm0_m, Quantity::te_s, Quantity::j_kw_m}) {
    const Series values = hindcast ? store::load_run_values(database, *hindcast, quantity) : Series{};
    const Tally sums =
        hindcast ? tally(quantity, slice(values, period)) : store::tally_over(database, station, quantity, period);
    if (sums.estimated > 0) tallies[quantity] = sums;
  }
  return tallies;
}

}  // namespace

EstimatedShare estimated_share_of(const AssessmentInput& input) {
  EstimatedShare found;
  QuantitySet estimated;
  for (const auto& [quantity, sums] : tallies_with_estimates(input)) {
    estimated.insert(quantity);
    found.share = std::max(found.share, estimated_share(sums));
    found.warning += fmt::format("{}{:.3g}% of {}", found.warning.empty() ? "Estimated without a spectrum: " : ", ",
                                 100 * estimated_share(sums), info(quantity).label);
  }
  if (!estimated.empty()) found.warning += ". " + describe_estimates(estimated, input.station.settings);
  return found;
}

}  // namespace buoyd
