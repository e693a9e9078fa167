#include "store/series.h"

#include <map>

#include <fmt/format.h>

#include "store/overlay_reads.h"

namespace buoyd::store {
namespace {

std::string_view table_holding(Quantity quantity) {
  if (info(quantity).origin == Origin::sea_state) return "records";
  return quantity == Quantity::measured_kw ? "power_reports" : "reports";
}

std::int64_t stored_bit(Quantity quantity) {
  QuantitySet alone;
  alone.insert(quantity);
  return alone.to_bits();
}

/// `time, value, suspect, estimated` of a station's values between two times.
const std::string& select_points(Quantity quantity, bool newest_only) {
  static const auto statements = [] {
    std::array<std::array<std::string, 2>, quantity_count> all;
    for (const QuantityInfo& entry : quantities()) {
      const bool sea_state = entry.origin == Origin::sea_state;
      const std::string_view column = entry.origin == Origin::ensemble ? "NULL" : entry.name;
      const std::string select = fmt::format(
          fmt::runtime(
              sea_state
                  ? "SELECT time, {0}, qc = 3 OR suspect & {1}, estimated & {1} FROM records WHERE {2} AND qc < 4 "
                  : "SELECT time, {0}, suspect & {1}, 0 FROM {3} WHERE {2} AND failed & {1} = 0 "),
          column, stored_bit(entry.id), fmt::format("station = ? AND time BETWEEN ? AND ? AND {} NOT NULL", column),
          table_holding(entry.id));
      all[static_cast<std::size_t>(entry.id)] = {
          select + (sea_state ? "ORDER BY time" : "ORDER BY time, kind"),
          select + (sea_state ? "ORDER BY time DESC LIMIT 1" : "ORDER BY time DESC, kind LIMIT 1")};
    }
    return all;
  }();
  return statements[static_cast<std::size_t>(quantity)][newest_only ? 1 : 0];
}

/// `time, suspect, estimated, failed` and then the values, of a station's rows between two times.
std::string select_points_of_each(std::span<const Quantity> quantities) {
  std::string columns;
  for (const Quantity quantity : quantities)
    columns.append(", ").append(info(quantity).origin == Origin::ensemble ? "NULL" : info(quantity).name);
  constexpr std::string_view in_period = "station = ? AND time BETWEEN ? AND ?";
  if (info(quantities.front()).origin == Origin::sea_state) {
    return fmt::format(
        "SELECT time, iif(qc = 3, -1, suspect), estimated, 0{} FROM records WHERE {} AND qc < 4 ORDER BY time", columns,
        in_period);
  }
  return fmt::format("SELECT time, suspect, 0, failed{} FROM {} WHERE {} ORDER BY time, kind", columns,
                     table_holding(quantities.front()), in_period);
}

Point read_point(Query& row) {
  return {row.time(), row.real(), 1h, row.integer() != 0, row.integer() != 0};
}

/// Two kinds of report can give one quantity at one time; the first kind counts.
void append_once(Series& series, const Point& point) {
  if (series.empty() || series.back().time != point.time) series.push_back(point);
}

/// Adding zero turns a negative zero into the plain one that SQLite would give back.
std::optional<Point> point_in(const StoredState& state, Quantity quantity) {
  const auto value = usable(state.qc) ? state.values[quantity] : std::nullopt;
  return value ? std::optional{Point{state.time, *value + 0.0, 1h, state.is_suspect(quantity),
                                     state.estimated.contains(quantity)}}
               : std::nullopt;
}

std::optional<Point> point_in(const Report& report, Quantity quantity) {
  const Flag flag = report.flag_of(quantity);
  const auto value = usable(flag) ? report.values[quantity] : std::nullopt;
  return value ? std::optional{Point{report.time, *value + 0.0, 1h, flag == Flag::suspect}} : std::nullopt;
}

/// Calls `read` with the unwritten rows of the table that holds the quantity.
template <class Read>
auto with_unwritten_rows(const Database& database, StationKey station, Quantity quantity, const Read& read) {
  const Origin origin = info(quantity).origin;
  if (origin == Origin::sea_state) return read(unwritten_states(database, station));
  if (quantity == Quantity::measured_kw) return read(unwritten_power(database, station));
  return read(origin == Origin::report ? unwritten_reports(database, station) : nullptr);
}

std::optional<Point> newest_point_within(Database& database, StationKey station, Quantity quantity, Period period) {
  const auto find_stored = [&](Period part) {
    Query row = database.query(select_points(quantity, true), station, part);
    return row.next() ? std::optional{read_point(row)} : std::nullopt;
  };
  return with_unwritten_rows(database, station, quantity, [&](const auto* unwritten) {
    return newest_through(unwritten, period, find_stored, [&](const auto& row) { return point_in(row, quantity); });
  });
}

std::optional<Time> last_day(Database& database, StationKey station, Quantity quantity, Time until) {
  const auto find_stored = [&](Period part) {
    return database.time("SELECT max(day) FROM days WHERE station = ? AND quantity = ? AND day BETWEEN ? AND ?",
                         station, info(quantity).name, part);
  };
  return newest_through(unwritten_days(database, station, quantity), {earliest_time, until}, find_stored,
                        [](const DayTally& day) { return std::optional{day.time}; });
}

std::optional<Time> first_day(Database& database, StationKey station, Quantity quantity) {
  std::optional<Time> first;
  const auto read_stored = [&](Period part) {
    if (first) return;
    first = database.time("SELECT min(day) FROM days WHERE station = ? AND quantity = ? AND day BETWEEN ? AND ?",
                          station, info(quantity).name, part);
  };
  read_through(unwritten_days(database, station, quantity), {}, read_stored,
               [&](const DayTally& day) { first = first.value_or(day.time); });
  return first;
}

/// Still without their spacings.
Series load_points(Database& database, StationKey station, Quantity quantity, Period period) {
  Series series;
  const auto read_stored = [&](Period part) {
    for (Query row = database.query(select_points(quantity, false), station, part); row.next();)
      append_once(series, read_point(row));
  };
  with_unwritten_rows(database, station, quantity, [&](const auto* unwritten) {
    read_through(unwritten, period, read_stored, [&](const auto& row) {
      if (const auto point = point_in(row, quantity)) append_once(series, *point);
    });
  });
  return series;
}

/// The quantities must share a table.
std::vector<Series> load_points_of_each(Database& database, StationKey station, std::span<const Quantity> quantities,
                                        std::span<const Period> periods) {
  std::vector<Series> all(quantities.size());
  std::vector<std::int64_t> bits(quantities.size());
  std::ranges::transform(quantities, bits.begin(), stored_bit);
  const auto read_stored = [&](Period part) {
    for (Query row = database.query(select_points_of_each(quantities), station, part); row.next();) {
      const Time time = row.time();
      const std::int64_t suspect = row.integer();
      const std::int64_t estimated = row.integer();
      const std::int64_t failed = row.integer();
      for (std::size_t i = 0; i < all.size(); ++i) {
        if (const auto value = row.maybe_real(); value && (failed & bits[i]) == 0)
          append_once(all[i], {time, *value, 1h, (suspect & bits[i]) != 0, (estimated & bits[i]) != 0});
      }
    }
  };
  const auto take = [&](const auto& row) {
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (const auto point = point_in(row, quantities[i])) append_once(all[i], *point);
    }
  };
  with_unwritten_rows(database, station, quantities.front(), [&](const auto* unwritten) {
    for (const Period period : periods) read_through(unwritten, period, read_stored, take);
  });
  return all;
}

}  // namespace

Series load_series(Database& database, StationKey station, Quantity quantity, Period period) {
  Series series = load_points(database, station, quantity, {period.from - spacing_context, period.to});
  assign_spacings(series);
  series.erase(series.begin(), std::ranges::lower_bound(series, period.from, {}, &Point::time));
  return series;
}

std::map<Quantity, Series> load_several_series(Database& database, StationKey station,
                                               const std::set<Quantity>& quantities, std::span<const Period> periods) {
  std::map<std::string_view, std::vector<Quantity>> by_table;
  for (const Quantity quantity : quantities) by_table[table_holding(quantity)].push_back(quantity);
  std::map<Quantity, Series> all;
  for (const auto& [table, columns] : by_table) {
    auto series = load_points_of_each(database, station, columns, periods);
    for (std::size_t i = 0; i < columns.size(); ++i) all[columns[i]] = std::move(series[i]);
  }
  return all;
}

std::optional<Point> newest_point(Database& database, StationKey station, Quantity quantity, Time now) {
  // The tallies say which days to look in; without them a quantity that the station lacks would cost a full scan.
  const auto day = last_day(database, station, quantity, now);
  if (!day) return std::nullopt;
  if (const auto point = newest_point_within(database, station, quantity, {*day, std::min(now, *day + 24h - 1s)}))
    return point;
  // All of that day's values are later than now.
  const auto day_before = last_day(database, station, quantity, *day - 1s);
  return day_before ? newest_point_within(database, station, quantity, {*day_before, *day - 1s}) : std::nullopt;
}

std::optional<Period> days_covered(Database& database, StationKey station, Quantity quantity) {
  const auto first = first_day(database, station, quantity);
  const auto last = first ? last_day(database, station, quantity, latest_time) : std::nullopt;
  return first && last ? std::optional{Period{*first, *last + 24h - 1s}} : std::nullopt;
}

std::vector<DayTally> load_days(Database& database, StationKey station, Quantity quantity, Period period) {
  static const std::string sql =
      "SELECT day, count, hours, sum, east_sum, min, max, suspect, estimated FROM days WHERE station = ? AND quantity "
      "= ? "
      "AND day BETWEEN ? AND ? ORDER BY day";
  std::vector<DayTally> days;
  const auto read_stored = [&](Period part) {
    for (Query row = database.query(sql, station, info(quantity).name, part); row.next();) {
      days.push_back(
          {row.time(),
           {row.integer(), row.real(), row.real(), row.real(), row.real(), row.real(), row.integer(), row.integer()}});
    }
  };
  read_through(unwritten_days(database, station, quantity), period, read_stored,
               [&](const DayTally& day) { days.push_back(day); });
  return days;
}

void save_day(Database& database, StationKey station, Quantity quantity, const DayTally& day) {
  const Tally& sums = day.tally;
  database.execute("REPLACE INTO days VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", station, info(quantity).name, day.time,
                   sums.count, sums.hours, sums.sum, sums.east_sum, sums.min, sums.max, sums.suspect, sums.estimated);
}

void remove_day(Database& database, StationKey station, Quantity quantity, Time day) {
  database.execute("DELETE FROM days WHERE station = ? AND quantity = ? AND day = ?", station, info(quantity).name,
                   day);
}

}  // namespace buoyd::store
