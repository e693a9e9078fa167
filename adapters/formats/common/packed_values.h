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
  for (std::size_t bit = 0; bit < quantity_count; ++bit)
    present |= std::uint64_t{values.has(static_cast<Quantity>(bit))} << bit;
  const std::size_t start = bytes.size();
  bytes.resize(start + sizeof present + sizeof(double) * static_cast<std::size_t>(std::popcount(present)));
  char* at = bytes.data() + start;
  std::memcpy(at, &present, sizeof present);
  for (at += sizeof present; present != 0; present &= present - 1, at += sizeof(double)) {
    const double value = values[static_cast<Quantity>(std::countr_zero(present))].value_or(0);
    std::memcpy(at, &value, sizeof value);
  }
}

/// Calls `take` with each quantity and its value.
template <class Take>
void unpack_values(std::string_view& bytes, const Take& take) {
  for (auto present = unpack<std::uint64_t>(bytes); present != 0; present &= present - 1)
    take(static_cast<Quantity>(std::countr_zero(present)), unpack<double>(bytes));
}

}  // namespace buoyd
