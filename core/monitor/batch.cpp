#include "monitor/batch.h"

#include "base/series.h"

namespace buoyd {
namespace {

constexpr std::size_t most_messages = 20;

}  // namespace

void Problems::bad_row(std::string message) {
  ++bad_rows;
  if (messages.size() < most_messages) messages.push_back(std::move(message));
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
}

void Problems::add(const Problems& other) {
  bad_rows += other.bad_rows;
  incomplete_rows += other.incomplete_rows;
  for (const auto& message : other.messages) {
    if (messages.size() < most_messages) messages.push_back(message);
  }
}

}  // namespace buoyd
