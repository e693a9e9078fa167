#include <algorithm>

#include "formats/file_reading.h"
#include "spectrum/derive.h"
#include "support/array_samples.h"

namespace buoyd::test {
namespace {

using enum Quantity;

/// A row of the table of right answers.
struct KnownFile {
  std::string file;
  std::size_t records;
  std::string first_time;
  std::array<std::optional<double>, 4> values;  ///< The first and the mean Hm0, and the same of Te.
  std::string note;
};

std::vector<KnownFile> known_files() {
  const std::string text = read_file(real("expected/instruments.tsv"));
  std::vector<KnownFile> files;
  for (const auto line : split(text, '\n')) {
    const auto cells = split(line, '\t');
    if (cells.size() < 8 || cells[0] == "file") continue;
    files.push_back({std::string(cells[0]),
                     static_cast<std::size_t>(parse_integer(cells[1]).value()),
                     std::string(cells[2]),
                     {parse_number(cells[3]), parse_number(cells[4]), parse_number(cells[5]), parse_number(cells[6])},
                     std::string(cells[7])});
  }
  return files;
}

/// Only the point that the note names.
ReadOptions options_in(const std::string& note) {
  const auto parts = words(note);
  if (note.starts_with("station ")) return at_point(note.substr(8, note.find(" only") - 8));
  if (note.starts_with("site ")) return at_point(std::string(parts.at(1)));
  if (note.starts_with("first point")) return at_point("1");
  if (note.starts_with("grid point"))
    return near_place(parse_number(parts.at(2)).value(), parse_number(parts.at(4)).value());
  return {};
}

/// The rows that the note counts. Most notes count flagged ones too.
std::vector<SeaState> counted_states(const KnownFile& known) {
  const ReadingPlan plan = plan_reading({real("data/" + known.file)}, options_in(known.note));
  if (!plan.failures.empty()) throw InputError(plan.failures.front());
  std::vector<SeaState> states;
  SeaStateCalculator derive(std::nullopt);
  for (const FileReading& reading : plan.readings) {
    reading.read([&](const Batch& batch) {
      for (const Record& record : batch.records) {
        if (contains(known.note, "QC 1 only") && record.provider_flag != Flag::pass) continue;
        if (contains(known.note, "rows with a spectrum") && record.spectrum.empty()) continue;
        if (SeaState state = derive(record); state.values[hm0_m]) states.push_back(std::move(state));
      }
    });
  }
  std::ranges::stable_sort(states, {}, &SeaState::time);
  return states;
}

void check_first_and_mean(const std::vector<SeaState>& states, Quantity quantity, double first, double mean) {
  double sum = 0;
  double count = 0;
  for (const SeaState& state : states) {
    // The known heights include H1/3, but the known periods no estimate.
    if (!state.values[quantity] || (quantity == te_s && state.estimated.contains(quantity))) continue;
    sum += *state.values[quantity];
    ++count;
  }
  CHECK(states.front().values[quantity].value_or(0) == within(first, 0.005));
  CHECK(sum / count == within(mean, 0.005));
}

/// The known answer for Candhis counts a row of 999.999, the provider's mark for no value, as a sea.
KnownFile without_marker_row(KnownFile known) {
  if (!contains(known.file, "Candhis_04403") || known.records != 1440) return known;
  --known.records;
  for (const std::size_t mean : {1U, 3U})
    known.values.at(mean) = (known.values.at(mean).value() * 1440 - 999.999) / 1439;
  return known;
}

void check_known_file(const KnownFile& known) {
  const auto states = counted_states(known);
  CHECK(states.size() == known.records);
  if (states.empty() || known.records == 0) return;
  CHECK(states.front().time == at(known.first_time));
  const auto& [first_hm0, mean_hm0, first_te, mean_te] = known.values;
  check_first_and_mean(states, hm0_m, first_hm0.value(), mean_hm0.value());
  if (first_te) check_first_and_mean(states, te_s, *first_te, mean_te.value());
}

}  // namespace

TEST_CASE("real files of instruments and models give their known heights and periods", "[real]") {
  NEEDS_REAL_DATA()
  const auto files = known_files();
  REQUIRE(files.size() >= 30);
  for (const KnownFile& known : files) {
    INFO(known.file);
    try {
      check_known_file(without_marker_row(known));
      CHECK_FALSE(contains(known.note, "authentication error"));
    } catch (const InputError& error) {
      if (contains(known.note, "authentication error")) {
        CHECK_THAT(lower(error.what()), Contains("authentication"));
      } else if (contains(known.file, "queensland")) {
        // Its dates turn from month first to day first.
        CHECK_THAT(error.what(), Catch::Matches(".*\\.gz:[0-9]{5}: .*"));
      } else {
        FAIL_CHECK(error.what());
      }
    }
  }
}

TEST_CASE("real replies as text and SWAN's stationary output are read", "[real]") {
  NEEDS_REAL_DATA()
  SeaStateCalculator derive(std::nullopt);
  const Batch reply = read_whole_file(real("data/cdip/D0505_nowcast.nc.ascii"));
  CHECK(derive(reply.records.at(0)).values[hm0_m].value() == within(1.197, 0.005));
  const Batch table = read_whole_file(real("data/models/swan_P1.TAB"), at_point("2"));
  CHECK(table.records.at(0).given[hm0_m] == 1.77235);
  CHECK(table.records.at(0).given[te_s] == 4.6359);
  CHECK(read_whole_file(real("data/instruments/model-output/test.s2d")).records.size() == 1);
}

}  // namespace buoyd::test
