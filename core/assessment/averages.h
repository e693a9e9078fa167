#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "base/series.h"
#include "base/statistics.h"

namespace buoyd {

/// A month of a year with less data than this is left out of long-term means (EPRI 2011, section 4.2).
constexpr double least_hours_in_month = 400;

template <class Value>
using ByMonth = std::array<Value, 12>;

/// Takes values one at a time, each weighted by the hours that it stands for.
class Averager {
 public:
  void add(Time time, double value, double hours);

  /// For each calendar month, the mean of its years' means.
  [[nodiscard]] ByMonth<std::optional<double>> monthly() const;
  /// The mean of the calendar months that there are, so that a season with more data counts for no more than another.
  /// Where no month has enough data, the plain mean.
  [[nodiscard]] double long_term() const;
  [[nodiscard]] const WeightedMean& overall() const { return overall_; }
  [[nodiscard]] double largest() const { return largest_; }
  /// By the start of each month of each year.
  [[nodiscard]] const std::map<Time, WeightedMean>& months() const { return months_; }

 private:
  std::map<Time, WeightedMean> months_;
  WeightedMean overall_;
  double largest_ = 0;
};

[[nodiscard]] Averager averaged(const Series& series);

enum class CalendarUnit : std::uint8_t { day, month, year };

/// One day, month or year of a series.
struct CalendarBlock {
  Time start;
  double length_hours = 0;
  WeightedMean values;  ///< Its weight is the hours observed.
  double largest = 0;

  [[nodiscard]] double coverage() const { return std::min(1.0, values.weight / length_hours); }
};

/// Only those that have data.
[[nodiscard]] std::vector<CalendarBlock> blocks_of(const Series& series, CalendarUnit step);

/// For each rising share, the least value that the series stays at or under for that share of its time.
/// Empty for an empty series.
[[nodiscard]] std::vector<double> quantiles_of(const Series& series, std::span<const double> shares);

/// How much of its own span a series fills, and how evenly through the year.
struct Coverage {
  Period period;
  std::size_t records = 0;
  double hours = 0;
  double share = 0;
  std::vector<int> missing_months;  ///< From 1: those that no year has 400 hours of.
  bool uneven = false;              ///< Some calendar month has under half the data of another.

  [[nodiscard]] double years() const { return hours / hours_per_year; }
};

/// The series must not be empty.
[[nodiscard]] Coverage coverage_of(const Series& series);

/// The bin of the given width that a value lies in, lower edge included.
[[nodiscard]] int bin_of(double value, double width);

}  // namespace buoyd
