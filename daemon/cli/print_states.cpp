#include "cli/print_states.h"

#include <utility>
#include <algorithm>
#include <future>

#include "cli/common.h"
#include "quality/quality.h"

namespace buoyd {

namespace {

constexpr std::size_t shortest_part = 4000;
constexpr std::size_t longest_part = 40'000;

/// What follows `qc` and `qc_reason`. The columns for estimates by a ratio come last, so that they move no other.
std::vector<std::string> marking_columns(const HeldRows& states) {
  const bool by_ratio = !states.estimated().empty();
  std::vector<std::string> names;
  if (states.any_from_partitions()) names.emplace_back("estimated");
  if (states.any_cycle()) names.emplace_back("cycle");
  if (by_ratio && !states.any_from_partitions()) names.emplace_back("estimated");
  if (by_ratio) names.emplace_back("estimated_values");
  return names;
}

/// A stretch of one series. It opens with rows that were printed before, which the quality checks look back on.
struct SeriesPart {
  std::optional<Time> cycle{};
  PackedRows rows{};
  std::size_t printed = 0;
  bool is_first = false;
};

std::vector<std::string> trailing_columns(const std::vector<std::string>& marks) {
  std::vector<std::string> names{"qc", "qc_reason"};
  names.insert(names.end(), marks.begin(), marks.end());
  return names;
}

/// Cuts one series after another into parts. A second thread makes the text of every other long part.
class StatePrinter {
 public:
  StatePrinter(OutputFormat format, std::vector<std::string> marks)
      : marks_(std::move(marks)),
        writer_(format, {wave_parameters.begin(), wave_parameters.end()}, trailing_columns(marks_),
                [](std::string_view text) { print(text); }) {
    writer_.flush();
  }

  void add(std::optional<Time> cycle, Time time, std::string_view packed) {
    // The printed rows are checked again with each part, so a part is several times as long as they are.
    const bool is_full =
        part_.rows.size() - part_.printed >= std::clamp(4 * part_.printed, shortest_part, longest_part);
    if (part_.rows.size() > 0 && (cycle != part_.cycle || is_full)) {
      SeriesPart next{.rows = part_.rows.since(cycle != part_.cycle ? latest_time : time - limits_.memory())};
      next.printed = next.rows.size();
      print_in_turn(std::exchange(part_, std::move(next)));
    }
    part_.cycle = cycle;
    part_.rows.add(time, packed);
  }

  void finish() {
    const std::string last = text_of(part_);
    for (const std::string& text : take_waiting_texts()) print(text);
    print(last);
    writer_.finish();
  }

 private:
  void print_in_turn(SeriesPart part) {
    if (helper_text_.valid() && own_text_.empty()) {
      own_text_ = text_of(part);
      return;
    }
    const auto waiting = take_waiting_texts();
    const auto policy = part.rows.size() >= shortest_part ? std::launch::async : std::launch::deferred;
    helper_text_ = std::async(policy, [this, part = std::move(part)] { return text_of(part); });
    for (const std::string& text : waiting) print(text);
  }

  std::array<std::string, 2> take_waiting_texts() {
    return {helper_text_.valid() ? helper_text_.get() : "", std::exchange(own_text_, {})};
  }

  [[nodiscard]] std::string text_of(const SeriesPart& part) const {
    std::vector<SeaState> states(part.rows.size());
    std::vector<bool> from_partitions(states.size());
    for (std::size_t row = 0; row < states.size(); ++row) {
      const HeldHead head = unpack_row(part.rows.packed(row), states[row].values);
      states[row].time = part.rows.time(row);
      states[row].quality_inputs = head.quality_inputs;
      states[row].estimated = head.estimated;
      from_partitions[row] = head.from_partitions;
    }
    check_quality(states, limits_);

    std::string text;
    RecordWriter writer = writer_.for_part(part.is_first, [&](std::string_view more) { text += more; });
    for (std::size_t row = part.printed; row < states.size(); ++row)
      writer.write(states[row], marking_cells(states[row].estimated, from_partitions[row], part.cycle));
    writer.flush();
    return text;
  }

  [[nodiscard]] std::vector<Json> marking_cells(QuantitySet estimated, bool from_partitions,
                                                std::optional<Time> cycle) const {
    std::vector<Json> cells;
    for (const std::string& column : marks_) {
      if (column == "estimated") cells.emplace_back(from_partitions || !estimated.empty());
      if (column == "cycle") cells.push_back(time_or_null(cycle));
      if (column == "estimated_values") cells.emplace_back(estimated.names());
    }
    return cells;
  }

  std::vector<std::string> marks_;
  QualityLimits limits_;
  RecordWriter writer_;
  /// It changes with every row, so it shares no cache line with what the helper reads.
  alignas(128) SeriesPart part_{.is_first = true};
  std::string own_text_;                  ///< It follows the helper's.
  std::future<std::string> helper_text_;  ///< Last, so that the helper ends before what it uses.
};

}  // namespace

void print_states(HeldRows& states, OutputFormat format) {
  StatePrinter printer(format, marking_columns(states));
  states.drain(false, std::bind_front(&StatePrinter::add, &printer));
  printer.finish();
}

}  // namespace buoyd
