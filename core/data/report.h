#pragma once

#include <string>
#include <vector>

#include "data/batch.h"

namespace buoyd {

/// Why one value is suspect or has failed.
struct ValueFlag {
  Quantity quantity;
  Flag flag;
  std::string reason;  ///< Never holds a semicolon.

  bool operator==(const ValueFlag&) const = default;
};

/// What a station measured at one time besides its sea state. Each value has a flag of its own.
struct Report : Sample {
  ReportKind kind = ReportKind::weather;
  DataMode rank = DataMode::realtime;
  std::vector<ValueFlag> flags{};  ///< Only of the values that did not pass, in the order of the quantities.

  /// Null for a value that passed.
  [[nodiscard]] const ValueFlag* find_flag(Quantity quantity) const;
  [[nodiscard]] Flag flag_of(Quantity quantity) const;
  /// Does nothing where the report lacks the value, or the value already has a flag.
  void add_flag(Quantity quantity, Flag flag, std::string reason);

  [[nodiscard]] Flag worst_flag() const;
  /// `wind_m_s: one reason; gust_m_s: another`.
  [[nodiscard]] std::string reasons() const;
  /// Without those that failed.
  [[nodiscard]] Values usable_values() const;
};

}  // namespace buoyd
