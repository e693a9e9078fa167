#pragma once

#include "app/validation/validation.h"
#include "text/json.h"

namespace buoyd {

[[nodiscard]] Json validation_json(const QueryContext& context, const Validation& result);
/// The part of it that is shown beside other results.
[[nodiscard]] Json validation_summary_json(const QueryContext& context, const Validation& result);

/// The rows that the JSON and the tables share.

[[nodiscard]] Json skill_json(const Skill& skill);
/// With the 95% intervals.
[[nodiscard]] Json overall_json(const QuantitySkill& entry);
[[nodiscard]] Json quantile_json(const QuantilePair& pair);
[[nodiscard]] Json rolling_rows(const QueryContext& context, const Validation& result);
[[nodiscard]] Json month_rows(const Validation& result);
[[nodiscard]] Json season_rows(const Validation& result);
[[nodiscard]] Json lead_rows(const Validation& result);
[[nodiscard]] Json band_rows(const BandComparison& bands);
/// None without enough pairs.
[[nodiscard]] Json class_rows(const QueryContext& context, const Validation& result);
[[nodiscard]] Json correction_rows(const Validation& result);

}  // namespace buoyd
