#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

#include "data/quantity.h"

namespace buoyd {

class QuantitySet {
 public:
  void insert(Quantity quantity) { members_.set(static_cast<std::size_t>(quantity)); }
  [[nodiscard]] bool contains(Quantity quantity) const { return members_.test(static_cast<std::size_t>(quantity)); }
  [[nodiscard]] bool empty() const { return members_.none(); }
  QuantitySet& operator|=(const QuantitySet& other) {
    members_ |= other.members_;
    return *this;
  }
  bool operator==(const QuantitySet&) const = default;

  /// In the order of the quantities.
  [[nodiscard]] std::vector<std::string> names() const;

  /// The form that databases and exports hold. Each quantity keeps its bit for good; unknown bits are ignored.
  [[nodiscard]] std::int64_t to_bits() const;
  [[nodiscard]] static QuantitySet from_bits(std::int64_t bits);

 private:
  std::bitset<quantity_count> members_;
};

}  // namespace buoyd
