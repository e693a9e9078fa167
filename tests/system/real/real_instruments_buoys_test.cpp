#include <algorithm>

#include "formats/file_reading.h"
#include "spectrum/derive.h"
#include "support/process.h"

namespace buoyd::test {
namespace {

/// Where a file has spectra, the reference counts only those.
std::vector<SeaState> real_buoy_states(const std::string& path) {
  const ReadingPlan plan = plan_reading({path});
  REQUIRE(plan.readings.size() == 1);
  Batch batch;
  plan.readings[0].read([&](Batch piece) { append(batch, std::move(piece)); });
  CHECK(batch.problems.bad_rows + batch.problems.incomplete_rows == 0);
  const auto is_bulk = [](const Record& record) { return record.spectrum.empty(); };
  if (!std::ranges::all_of(batch.records, is_bulk)) std::erase_if(batch.records, is_bulk);
  std::vector<SeaState> states;
  SeaStateCalculator derive(std::nullopt);
  for (const Record& record : batch.records) states.push_back(derive(record));
  return states;
}

void check_first_and_mean(const std::vector<SeaState>& states, Quantity quantity, std::string_view first,
                          std::string_view mean) {
  if (first.empty()) return;
  double sum = 0;
  for (const SeaState& state : states) sum += state.values[quantity].value();
  CHECK(states.at(0).values[quantity].value() == within(parse_number(first).value(), 0.005));
  CHECK(sum / static_cast<double>(states.size()) == within(parse_number(mean).value(), 0.005));
}

}  // namespace

TEST_CASE("real Spotter, Datawell and TRIAXYS files match their reference values", "[real]") {
  NEEDS_REAL_DATA()
  const std::string table = read_file(real("expected/instruments.tsv"));
  std::size_t checked = 0;
  for (const std::string_view line : split(table, '\n')) {
    const auto cells = split(line, '\t');
    const std::string file(cells[0]);
    if (!contains(file, "/spotter-") && !contains(file, "/datawell-") && !contains(file, "/triaxys/")) continue;
    if (contains(file, "pacwave-nc")) continue;
    INFO(file);
    ++checked;
    if (contains(file, "auth_failed")) {
      CHECK_THAT(buoyd({"params", real("data/" + file)}).err, Contains("authentication failed"));
      continue;
    }
    const auto states = real_buoy_states(real("data/" + file));
    REQUIRE(std::to_string(states.size()) == cells[1]);
    if (states.empty()) continue;
    CHECK(states.front().time == at(cells[2]));
    check_first_and_mean(states, Quantity::hm0_m, cells[3], cells[4]);
    check_first_and_mean(states, Quantity::te_s, cells[5], cells[6]);
  }
  CHECK(checked >= 12);
}

TEST_CASE("a real Spotter reply has one sea for each spectrum, not two", "[real]") {
  NEEDS_REAL_DATA()
  const std::string file = real("data/instruments/spotter-api/wave-data_SPOT-0070_2018_spectra.json");
  CHECK(csv_rows(buoyd_ok({"params", file})).size() == 8);
}

}  // namespace buoyd::test
