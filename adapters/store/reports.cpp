#include "store/reports.h"

#include <algorithm>

#include <fmt/format.h>

#include "store/columns.h"

namespace buoyd::store {
namespace {

const QuantityColumns& report_columns() {
  static const QuantityColumns columns(quantities_from(Origin::report));
  return columns;
}

std::int64_t bits_of(const Report& report, Flag flag) {
  QuantitySet flagged;
  for (const ValueFlag& each : report.flags) {
    if (each.flag == flag) flagged.insert(each.quantity);
  }
  return flagged.to_bits();
}

/// From the columns `failed, qc_reason`. The reasons name every flagged value, as `Report::reasons` writes them.
void read_flags(Query& row, Report& report) {
  const std::int64_t failed = row.integer();
  const std::string reasons = row.text();
  for (std::size_t start = 0; start < reasons.size();) {
    const std::size_t end = std::min(reasons.find("; ", start), reasons.size());
    const std::size_t colon = std::min(reasons.find(": ", start), end);
    const auto quantity = find_quantity(std::string_view(reasons).substr(start, colon - start));
    if (quantity && colon < end) {
      report.add_flag(*quantity, QuantitySet::from_bits(failed).contains(*quantity) ? Flag::fail : Flag::suspect,
                      reasons.substr(colon + 2, end - colon - 2));
    }
    start = end + 2;
  }
}

}  // namespace

std::vector<Report> load_reports(Database& database, StationKey station, Period period, std::int64_t limit) {
  static const std::string sql = fmt::format(
      "SELECT time, {}, kind, rank, failed, qc_reason FROM reports WHERE station = ? AND time BETWEEN ? AND ? "
      "ORDER BY time, kind LIMIT ?",
      report_columns().names());
  std::vector<Report> reports;
  for (Query row = database.query(sql, station, period, limit); row.next();) {
    reports.push_back({{row.time(), report_columns().read(row)},
                       static_cast<ReportKind>(row.integer()),
                       static_cast<DataMode>(row.integer())});
    read_flags(row, reports.back());
  }
  return reports;
}

void save_report(Database& database, StationKey station, const Report& report) {
  static const std::string sql = fmt::format(
      "REPLACE INTO reports (station, time, kind, rank, {}, suspect, failed, qc_reason) "
      "VALUES (?, ?, ?, ?, {}, ?, ?, nullif(?, ''))",
      report_columns().names(), report_columns().placeholders());
  Query insert =
      database.query(sql, station, report.time, static_cast<int>(report.kind), static_cast<int>(report.rank));
  report_columns().bind(insert, report.values);
  const std::string reasons = report.reasons();
  insert.bind(bits_of(report, Flag::suspect)).bind(bits_of(report, Flag::fail)).bind(reasons).next();
}

void remove_report(Database& database, StationKey station, const Report& report) {
  database.execute("DELETE FROM reports WHERE station = ? AND time = ? AND kind = ?", station, report.time,
                   static_cast<int>(report.kind));
}

}  // namespace buoyd::store
