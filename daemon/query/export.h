#pragma once

#include "cf/writer.h"
#include "query/scope.h"
#include "store/forecasts.h"

/// Walks through long series a piece at a time, so that they take no memory and hold no read open for long.
namespace buoyd {

using RecordRows = std::function<void(std::span<const cf::RecordRow>)>;

void each_record(const Scope& scope, const Station& station, Period period, const RecordRows& take);
void each_point(const Scope& scope, const store::Run& run, Period period, const RecordRows& take);
void each_report(const Scope& scope, const Station& station, Period period,
                 const std::function<void(std::span<const cf::ReportRow>)>& take);

}  // namespace buoyd
