#include "app/monitor/record_pages.h"

#include "app/common/record_table.h"
#include "store/records.h"
#include "store/reports.h"

namespace buoyd {
namespace {

constexpr std::int64_t rows_per_read = 2000;

template <class Read>
void in_pieces(Period period, const RecordRows& take, Read read) {
  for (std::vector<cf::RecordRow> rows;; rows.clear()) {
    read(period, rows);
    if (rows.empty()) return;
    take(rows);
    period.from = rows.back().state.time + 1s;
  }
}

}  // namespace

void each_record(const QueryContext& context, const Station& station, Period period, const RecordRows& take) {
  in_pieces(context.up_to_now(period), take, [&](Period rest, std::vector<cf::RecordRow>& rows) {
    const auto add = [&](const Record& record, const store::StoredState& state) {
      rows.push_back({record, state, state.rank, station.settings.depth_m ? station.settings.depth_m : record.depth_m});
    };
    store::visit_records(context.database, station.key, rest, add, rows_per_read);
  });
}

void each_point(const QueryContext& context, const store::Run& run, Period period, const RecordRows& take) {
  in_pieces(period, take, [&](Period rest, std::vector<cf::RecordRow>& rows) {
    const auto add = [&](const Record& record, const store::ForecastPoint& point) {
      rows.push_back({record,
                      {point.time, point.values, {}, Flag::not_evaluated, "", {}, point.by_ratio},
                      DataMode::archive,
                      record.depth_m});
    };
    store::visit_run(context.database, run, rest, add, rows_per_read);
  });
}

void each_report(const QueryContext& context, const Station& station, Period period,
                 const std::function<void(std::span<const Report>)>& take) {
  for (bool more = true; more;) {
    auto reports = store::load_all_reports(context.database, station.key, period, rows_per_read);
    more = std::ssize(reports) == rows_per_read;
    // The limit may have cut between the kinds that share the last time.
    if (more) period.from = reports.back().time;
    std::vector<Report> rows;
    for (const Report& report : reports) {
      const bool seen = report.time <= context.now || report.kind == ReportKind::tide_prediction;
      if (seen && !(more && report.time == period.from)) rows.push_back(report);
    }
    if (!rows.empty()) take(rows);
  }
}

Json records_json(const QueryContext& context, const Station& station, Period period, std::int64_t limit) {
  auto states = store::load_states(context.database, station.key, context.up_to_now(period), limit + 1);
  const auto next = std::ssize(states) > limit ? std::optional{states.back().time} : std::nullopt;
  if (next) states.pop_back();
  Json rows = Json::array();
  for (const SeaState& state : states) rows.push_back(sea_state_json(state));
  return {{"records", std::move(rows)}, {"next_from", time_or_null(next)}};
}

}  // namespace buoyd
