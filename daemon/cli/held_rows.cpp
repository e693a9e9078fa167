#include "cli/held_rows.h"

#include <algorithm>
#include <limits>

#include "formats/common/packed_values.h"

namespace buoyd {

namespace {

constexpr std::int64_t no_cycle = std::numeric_limits<std::int64_t>::min();

HeldHead head_of(std::string_view packed) {
  return unpack<HeldHead>(packed);
}

std::string added_up(std::string_view earlier, std::string_view later) {
  Values values;
  unpack_row(earlier, values);
  std::string packed;
  pack(packed, unpack_row(later, values));
  pack_values(packed, values);
  return packed;
}

}  // namespace

void PackedRows::add(Time time, const HeldHead& head, const Values& values) {
  rows_.push_back({time, bytes_.size()});
  pack(bytes_, head);
  pack_values(bytes_, values);
}

void PackedRows::add(Time time, std::string_view packed) {
  rows_.push_back({time, bytes_.size()});
  bytes_ += packed;
}

std::string_view PackedRows::packed(std::size_t row) const {
  const std::size_t end = row + 1 < size() ? rows_[row + 1].offset : bytes_.size();
  return {bytes_.data() + rows_[row].offset, end - rows_[row].offset};
}

PackedRows PackedRows::since(Time first) const {
  PackedRows later;
  const auto skipped = static_cast<std::size_t>(std::ranges::lower_bound(rows_, first, {}, &Row::time) - rows_.begin());
  for (std::size_t row = skipped; row < size(); ++row) later.add(time(row), packed(row));
  return later;
}

HeldHead unpack_row(std::string_view packed, Values& values) {
  const auto head = unpack<HeldHead>(packed);
  unpack_values(packed, [&](Quantity quantity, double value) { values.set(quantity, value); });
  return head;
}

void HeldRows::add(std::optional<Time> cycle, const PackedRows& rows) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    sorter_.add({cycle ? unix_seconds(*cycle) : no_cycle, rows.time(row)}, rows.packed(row));
    const HeldHead head = head_of(rows.packed(row));
    empty_ = false;
    any_cycle_ |= cycle.has_value();
    any_from_partitions_ |= head.from_partitions;
    estimated_ |= head.estimated;
  }
}

void HeldRows::drain(bool add_up, const Take& take) {
  std::optional<TimeSorter::Key> key;
  std::string held;
  const auto give = [&] {
    if (key) take(key->series == no_cycle ? std::nullopt : std::optional{from_unix(key->series)}, key->time, held);
  };
  sorter_.drain([&](TimeSorter::Key next, std::string_view packed) {
    if (next != key) {
      give();
      key = next;
      held = packed;
    } else if (add_up && head_of(packed).reading == head_of(held).reading) {
      held = added_up(held, packed);
    } else if (head_of(packed).reading >= head_of(held).reading) {
      held = packed;
    }
  });
  give();
}

}  // namespace buoyd
