#pragma once

#include <span>

#include "data/record.h"
#include "formats/tables/time_table.h"

namespace buoyd::tables {

/// Providers use the same numbers for opposite things: 1 is good in QARTOD, and out of range at NERACOOS.
enum class FlagScheme : std::uint8_t { qartod, copernicus, neracoos, marine_institute, cco, meds, unknown };

struct FlagColumn {
  std::size_t index = 0;
  FlagScheme scheme = FlagScheme::unknown;
  std::optional<std::size_t> of{};  ///< The column whose values it judges. Otherwise it judges the row.
  bool of_waves_only = false;       ///< It says nothing of the weather in its row.
};

/// Every column of flags, with the provider that its name, the other columns or its values point to.
[[nodiscard]] std::vector<FlagColumn> find_flag_columns(const TimeTable& table);

struct FlagVerdict {
  Flag flag = Flag::not_evaluated;
  std::span<const Quantity> spoiled{};  ///< These failed, although the height stands.
};

/// A flag that the scheme does not have is suspect.
[[nodiscard]] FlagVerdict read_flag(FlagScheme scheme, std::string_view cell);

/// Missing outranks fail, and fail suspect.
[[nodiscard]] Flag worse_flag(Flag one, Flag other);

/// QARTOD if the name is empty.
[[nodiscard]] FlagScheme scheme_named(const std::string& name);
[[nodiscard]] std::string_view scheme_name(FlagScheme scheme);

}  // namespace buoyd::tables
