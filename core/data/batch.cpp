#include "data/batch.h"

#include <utility>

#include "base/series.h"

namespace buoyd {
namespace {

constexpr std::size_t most_messages = 20;

}  // namespace

void SkippedRows::bad_row(std::string message) {
  ++bad_rows;
  if (messages.size() < most_messages) messages.push_back(std::move(message));
}

void date_from_fetch(Batch& batch, Time now) {
  batch.cycle = std::chrono::floor<std::chrono::hours>(now);
  batch.cycle_is_fetch_time = true;
  batch.rank = DataMode::realtime;
  std::erase_if(batch.records, [&](const Record& record) { return record.time < *batch.cycle; });
}

void combine(Batch& batch, Batch other) {
  for (Record& record : other.records) {
    const Record* earlier = nearest_to(batch.records, record.time, 0s);
    if (earlier != nullptr) combine(record, std::exchange(record, *earlier));
  }
  for (Sample& report : other.reports) {
    const Sample* earlier = nearest_to(batch.reports, report.time, 0s);
    if (earlier != nullptr) report.values.overlay(std::exchange(report.values, earlier->values));
  }
  append(batch, std::move(other));
}

void append(Batch& batch, Batch piece) {
  if (batch.source.empty()) {
    batch = std::move(piece);
    return;
  }
  std::ranges::move(piece.records, std::back_inserter(batch.records));
  std::ranges::move(piece.reports, std::back_inserter(batch.reports));
  sort_by_time(batch.records);
  sort_by_time(batch.reports);
  batch.problems.add(piece.problems);
  std::ranges::move(piece.remarks, std::back_inserter(batch.remarks));
}

void SkippedRows::add(const SkippedRows& other) {
  bad_rows += other.bad_rows;
  incomplete_rows += other.incomplete_rows;
  for (const auto& message : other.messages) {
    if (messages.size() < most_messages) messages.push_back(message);
  }
}

void keep_within(Batch& batch, Period period) {
  std::erase_if(batch.records, [&](const Record& record) { return !period.contains(record.time); });
  std::erase_if(batch.reports, [&](const Sample& report) { return !period.contains(report.time); });
}

}  // namespace buoyd
