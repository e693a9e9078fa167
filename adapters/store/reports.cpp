#include "store/reports.h"

#include <fmt/format.h>

#include "store/columns.h"

namespace buoyd::store {
namespace {

const QuantityColumns& report_columns() {
  static const QuantityColumns columns(quantities_from(Origin::report));
  return columns;
}

}  // namespace

std::vector<StoredReport> load_reports(Database& database, StationKey station, Period period, std::int64_t limit) {
  static const std::string sql = fmt::format(
      "SELECT time, {}, kind, rank FROM reports WHERE station = ? AND time BETWEEN ? AND ? ORDER BY time, kind LIMIT ?",
      report_columns().names());
  std::vector<StoredReport> reports;
  for (Query row = database.query(sql, station, period, limit); row.next();) {
    reports.push_back({{row.time(), report_columns().read(row)},
                       static_cast<ReportKind>(row.integer()),
                       static_cast<Rank>(row.integer())});
  }
  return reports;
}

void save_report(Database& database, StationKey station, const StoredReport& report) {
  static const std::string sql =
      fmt::format("REPLACE INTO reports (station, time, kind, rank, {}) VALUES (?, ?, ?, ?, {})",
                  report_columns().names(), report_columns().placeholders());
  Query insert =
      database.query(sql, station, report.time, static_cast<int>(report.kind), static_cast<int>(report.rank));
  report_columns().bind(insert, report.values);
  insert.next();
}

void remove_report(Database& database, StationKey station, const StoredReport& report) {
  database.execute("DELETE FROM reports WHERE station = ? AND time = ? AND kind = ?", station, report.time,
                   static_cast<int>(report.kind));
}

}  // namespace buoyd::store
