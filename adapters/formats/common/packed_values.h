#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <type_traits>

#include "data/quantity.h"

/// Rows as bytes, for a TimeSorter. They are read only by the process that wrote them.
namespace buoyd {

template <class Plain>
void pack(std::string& bytes, const Plain& value) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Takes it from the front of the bytes.
template <class Plain>
[[nodiscard]] Plain unpack(std::string_view& bytes) {
  Plain value{};
  std::memcpy(static_cast<void*>(&value), bytes.data(), sizeof value);
  bytes.remove_prefix(sizeof value);
  return value;
}

/// Only the values that are there take room.
inline void pack_values(std::string& bytes, const Values& values) {
  std::uint64_t present = 0;
  std::array<double, quantity_count> numbers{};
  std::size_t count = 0;
  for (std::size_t bit = 0; bit < quantity_count; ++bit) {
    const auto value = values[static_cast<Quantity>(bit)];
    if (!value) continue;
    present |= std::uint64_t{1} << bit;
    numbers[count++] = *value;
  }
  pack(bytes, present);
  bytes.append(reinterpret_cast<const char*>(numbers.data()), count * sizeof(double));
}

/// Calls `take` with each quantity and its value.
template <class Take>
void unpack_values(std::string_view& bytes, const Take& take) {
  for (auto present = unpack<std::uint64_t>(bytes); present != 0; present &= present - 1)
    take(static_cast<Quantity>(std::countr_zero(present)), unpack<double>(bytes));
}

}  // namespace buoyd
