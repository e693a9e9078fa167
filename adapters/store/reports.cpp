#include "store/reports.h"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>

#include "store/columns.h"

namespace buoyd::store {
namespace {

/// The two tables of reports differ only in their quantities.
struct ReportTable {
  ReportTable(std::string_view name, std::vector<Quantity> quantities)
      : columns(std::move(quantities)),
        select(fmt::format("SELECT time, {}, kind, rank, failed, qc_reason FROM {} "
                           "WHERE station = ? AND time BETWEEN ? AND ? ORDER BY time, kind LIMIT ?",
                           columns.names(), name)),
        replace(fmt::format("REPLACE INTO {} (station, time, kind, rank, {}, suspect, failed, qc_reason) "
                            "VALUES (?, ?, ?, ?, {}, ?, ?, nullif(?, ''))",
                            name, columns.names(), columns.placeholders())),
        remove(fmt::format("DELETE FROM {} WHERE station = ? AND time = ? AND kind = ?", name)) {}

  QuantityColumns columns;
  std::string select;
  std::string replace;
  std::string remove;
};

const ReportTable& table_of(ReportKind kind) {
  static const ReportTable power("power_reports", {Quantity::measured_kw});
  static const ReportTable others("reports", [] {
    auto quantities = quantities_from(Origin::report);
    std::erase(quantities, Quantity::measured_kw);
    return quantities;
  }());
  return kind == ReportKind::power ? power : others;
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

std::vector<Report> load_from(const ReportTable& table, Database& database, StationKey station, Period period,
                              std::int64_t limit) {
  // Room for a report each ten minutes: reports are large, and slow to move.
  std::vector<Report> reports;
  reports.reserve(static_cast<std::size_t>(std::clamp<std::int64_t>((period.to - period.from) / 10min, 0, 512)));
  for (Query row = database.query(table.select, station, period, limit); row.next();) {
    reports.push_back({{row.time(), table.columns.read(row)},
                       static_cast<ReportKind>(row.integer()),
                       static_cast<DataMode>(row.integer())});
    read_flags(row, reports.back());
  }
  return reports;
}

}  // namespace

std::vector<Report> load_reports(Database& database, StationKey station, Period period, std::int64_t limit) {
  return load_from(table_of(ReportKind::weather), database, station, period, limit);
}

std::vector<Report> load_power_reports(Database& database, StationKey station, Period period, std::int64_t limit) {
  return load_from(table_of(ReportKind::power), database, station, period, limit);
}

std::vector<Report> load_all_reports(Database& database, StationKey station, Period period, std::int64_t limit) {
  std::vector<Report> all;
  std::ranges::merge(load_reports(database, station, period, limit),
                     load_power_reports(database, station, period, limit), std::back_inserter(all), {}, &Report::time,
                     &Report::time);
  if (limit >= 0 && std::ssize(all) > limit) all.erase(all.begin() + limit, all.end());
  return all;
}

void save_report(Database& database, StationKey station, const Report& report) {
  const ReportTable& table = table_of(report.kind);
  Query insert =
      database.query(table.replace, station, report.time, static_cast<int>(report.kind), static_cast<int>(report.rank));
  table.columns.bind(insert, report.values);
  const std::string reasons = report.reasons();
  insert.bind(bits_of(report, Flag::suspect)).bind(bits_of(report, Flag::fail)).bind(reasons).next();
}

void remove_report(Database& database, StationKey station, const Report& report) {
  database.execute(table_of(report.kind).remove, station, report.time, static_cast<int>(report.kind));
}

}  // namespace buoyd::store
