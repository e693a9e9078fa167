#include "app/ingest/recheck.h"

#include <utility>
#include <algorithm>
#include <iterator>
#include <vector>

#include "quality/quality.h"

namespace buoyd {
namespace {

using store::StoredState;

struct RowKey {
  Time operator()(const StoredState& state) const { return state.time; }
  std::pair<Time, ReportKind> operator()(const Report& report) const { return {report.time, report.kind}; }
};

bool has_same_flags(const StoredState& a, const StoredState& b) {
  return a.qc == b.qc && a.qc_reason == b.qc_reason && a.suspect_values == b.suspect_values;
}
bool has_same_flags(const Report& a, const Report& b) {
  return a.flags == b.flags;
}

bool is_same_row(const StoredState& a, const StoredState& b) {
  return a == b;
}
bool is_same_row(const Report& a, const Report& b) {
  return a.rank == b.rank && a.values == b.values && a.flags == b.flags;
}

template <class Row>
const Row* find_row(const std::vector<Row>& rows, const Row& like) {
  const auto found = std::ranges::lower_bound(rows, RowKey{}(like), {}, RowKey{});
  return found != rows.end() && RowKey{}(*found) == RowKey{}(like) ? &*found : nullptr;
}

template <class Row>
std::vector<Row> with_edits(const std::vector<Row>& stored, RowEdits<Row> edits) {
  std::ranges::sort(edits.removed, {}, RowKey{});
  std::vector<Row> rows;
  rows.reserve(stored.size() + edits.saved.size());
  auto saved = edits.saved.begin();
  for (const Row& row : stored) {
    bool replaced = false;
    for (; saved != edits.saved.end() && RowKey{}(*saved) <= RowKey{}(row); ++saved) {
      replaced = RowKey{}(*saved) == RowKey{}(row);
      rows.push_back(std::move(*saved));
    }
    if (!replaced && find_row(edits.removed, row) == nullptr) rows.push_back(row);
  }
  std::move(saved, edits.saved.end(), std::back_inserter(rows));
  return rows;
}

/// Rows before `from` were checked without all that they depend on, so they stay as they are stored.
template <class Row>
std::optional<store::RowChanges<Row>> compare_rows(std::vector<Row> stored, std::vector<Row> checked, Period loaded,
                                                   Time from, store::ChangedValues& changed) {
  store::RowChanges<Row> rows{loaded, std::move(checked)};
  const auto first_open = std::ranges::lower_bound(stored, from, {}, &Row::time);
  const std::span<Row> after(std::move(stored.begin(), first_open, rows.after.begin()), rows.after.end());
  stored.erase(stored.begin(), first_open);
  for (const Row& before : stored) {
    if (find_row(rows.after, before) != nullptr) continue;
    rows.removed.push_back(before);
    changed.add(before.time, before.values, {});
  }
  for (const Row& row : after) {
    const Row* before = find_row(stored, row);
    if (before != nullptr && is_same_row(*before, row)) continue;
    rows.saved.push_back(row);
    changed.add(row.time, before != nullptr ? before->values : Values{}, row.values);
    // The flags decide whether each value counts.
    if (before != nullptr && !has_same_flags(*before, row)) changed.add(row.time, {}, row.values);
  }
  if (rows.saved.empty() && rows.removed.empty()) return std::nullopt;
  return rows;
}

void check_stored_forms(std::vector<StoredState>& states, std::vector<Report>& reports, const QualityLimits& limits) {
  std::vector<SeaState> checked(states.begin(), states.end());
  check_quality(checked, reports, limits);
  for (std::size_t i = 0; i < states.size(); ++i) static_cast<SeaState&>(states[i]) = std::move(checked[i]);
}

}  // namespace

std::optional<Period> period_of(const RowEdits<StoredState>& states, const RowEdits<Report>& reports) {
  store::ChangedValues edited;
  const auto cover = [&](const auto& edits) {
    for (const auto& row : edits.saved) edited.cover(row.time);
    for (const auto& row : edits.removed) edited.cover(row.time);
  };
  cover(states);
  cover(reports);
  return edited.period;
}

CheckedChanges check_edits(store::Database& database, const store::Station& station, Period edited,
                           RowEdits<StoredState> states, RowEdits<Report> reports) {
  const QualityLimits& limits = station.settings.quality;
  const Period loaded{edited.from - limits.memory(), edited.to + limits.memory()};
  auto stored_states = store::load_states(database, station.key, loaded);
  auto stored_reports = store::load_reports(database, station.key, loaded);
  auto all_states = with_edits(stored_states, std::move(states));
  auto all_reports = with_edits(stored_reports, std::move(reports));
  check_stored_forms(all_states, all_reports, limits);

  CheckedChanges checked{{station.key}};
  checked.changes.states =
      compare_rows(std::move(stored_states), std::move(all_states), loaded, edited.from, checked.in_states);
  checked.changes.reports =
      compare_rows(std::move(stored_reports), std::move(all_reports), loaded, edited.from, checked.in_reports);
  return checked;
}

}  // namespace buoyd
