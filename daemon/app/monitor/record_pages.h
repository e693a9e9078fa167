#pragma once

#include "app/common/query_context.h"
#include "data/report.h"
#include "formats/cf_writer.h"
#include "store/forecasts.h"
#include "text/json.h"

/// Walks through long series a piece at a time, so that they take no memory and hold no read open for long.
namespace buoyd {

using RecordRows = std::function<void(std::span<const cf::RecordRow>)>;

void each_record(const QueryContext& context, const Station& station, Period period, const RecordRows& take);
void each_point(const QueryContext& context, const store::Run& run, Period period, const RecordRows& take);
void each_report(const QueryContext& context, const Station& station, Period period,
                 const std::function<void(std::span<const Report>)>& take);

/// The first `limit` sea states of the period, and the time from which the next page starts.
[[nodiscard]] Json records_json(const QueryContext& context, const Station& station, Period period, std::int64_t limit);

}  // namespace buoyd
