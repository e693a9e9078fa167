#include "sources/ndbc/stored_rows.h"

#include <algorithm>
#include <span>
#include <string_view>

#include "base/series.h"

namespace buoyd::ndbc {
namespace {

template <class Item>
std::size_t hash_on(std::size_t hash, std::span<const Item> items) {
  const std::string_view bytes(reinterpret_cast<const char*>(items.data()), items.size_bytes());
  return 31 * hash + std::hash<std::string_view>{}(bytes);
}

std::size_t hash_of_row(const Record& record) {
  const Spectrum& spectrum = record.spectrum;
  const std::size_t of_bands = hash_on<double>(hash_on<Time>(0, {&record.time, 1}), spectrum.grid->centre_hz);
  return hash_on<Moments>(hash_on<float>(of_bands, spectrum.density), spectrum.moments);
}

std::size_t hash_of_row(const Sample& report) {
  return hash_on<Values>(hash_on<Time>(0, {&report.time, 1}), {&report.values, 1});
}

}  // namespace

StoredRows::StoredRows(const Batch& batch, Time now) {
  const Period last_day{now - 24h, now};
  for (const Record& record : slice(batch.records, last_day)) hashes_.push_back(hash_of_row(record));
  for (const Sample& report : slice(batch.reports, last_day)) hashes_.push_back(hash_of_row(report));
  std::ranges::sort(hashes_);
}

void StoredRows::remove_from(Batch& batch) const {
  const auto is_stored = [this](const auto& row) { return std::ranges::binary_search(hashes_, hash_of_row(row)); };
  std::erase_if(batch.records, is_stored);
  std::erase_if(batch.reports, is_stored);
}

}  // namespace buoyd::ndbc
