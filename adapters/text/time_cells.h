#pragma once

#include <functional>

#include "base/errors.h"
#include "text/dates.h"
#include "text/local_times.h"

namespace buoyd {

/// Something in one row that puts the whole file in doubt. It has the bare cause.
struct FileInDoubt : InputError {
  using InputError::InputError;
};

/// How the cells of a column of times are written, as far as its heading or the user says.
struct TimeSpelling {
  DateOrder order = DateOrder::unknown;
  bool year_first = false;    ///< Even where the year has two digits.
  std::optional<Time> epoch;  ///< The cells count `seconds_per_count` from here.
  double seconds_per_count = 1;

  /// From words such as `dd/mm/yyyy hh:mm` or `days since 1950-01-01`. Throws an InputError with the bare cause for a
  /// count whose unit or start cannot be read.
  [[nodiscard]] static TimeSpelling described_by(std::string_view text);
};

/// Reads a column of times, row after row. The last date and zone are remembered, so most rows cost only their clock.
class TimeCells {
 public:
  /// `find_order` is called at the first date that could be read two ways, and looks for a later one that cannot.
  TimeCells(TimeSpelling spelling, LocalTimes zone, std::function<DateOrder()> find_order);

  /// Nothing if the text is no time. Throws FileInDoubt where the order of day, month and year is unknown or changes.
  [[nodiscard]] std::optional<Time> read(std::string_view text, std::size_t line);

  void set_zone(const LocalTimes& zone) { zone_ = zone; }
  /// Whether some time stated no zone of its own.
  [[nodiscard]] bool used_zone() const { return used_zone_; }
  [[nodiscard]] DateOrder order() const { return spelling_.order; }

 private:
  [[nodiscard]] std::optional<Time> read_without_clock(std::string_view text);
  [[nodiscard]] std::optional<Time> read_dated(std::string_view date, Duration clock);
  [[nodiscard]] std::optional<Time> read_date(std::string_view date);
  void refuse_year_first(std::string_view date, Time day) const;
  void check_step(Time local, Duration clock);
  [[noreturn]] void refuse_turn(std::string_view date) const;
  [[nodiscard]] Time in_zone(Time local);

  TimeSpelling spelling_;
  bool order_was_stated_;
  LocalTimes zone_;
  std::function<DateOrder()> find_order_;
  bool used_zone_ = false;

  std::string date_;
  std::optional<Time> day_;
  std::string suffix_;  ///< What follows the clock.
  std::optional<Duration> suffix_offset_;

  std::size_t line_ = 0;
  std::size_t turn_line_ = 0;  ///< The first at which another order would have kept the rows' rhythm.
  Time previous_ = no_time;
  Duration step_{};
};

}  // namespace buoyd
