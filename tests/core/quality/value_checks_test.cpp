#include <algorithm>
#include <iterator>

#include "quality/quality.h"
#include "spectrum/derive.h"
#include "support/samples.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

using enum Quantity;
using Columns = std::vector<std::pair<Quantity, std::vector<double>>>;

const Time first_row = at("2024-01-01");

/// A short column repeats its last value.
std::vector<Sample> rows_of(const Columns& columns, std::size_t count, Duration step) {
  std::vector<Sample> rows(count);
  for (std::size_t i = 0; i < count; ++i) {
    rows[i].time = first_row + static_cast<int>(i) * step;
    for (const auto& [quantity, values] : columns) rows[i].values.set(quantity, values[std::min(i, values.size() - 1)]);
  }
  return rows;
}

std::vector<SeaState> states_of(const std::vector<Record>& records) {
  std::vector<SeaState> states;
  std::ranges::transform(records, std::back_inserter(states), SeaStateCalculator(100));
  check_quality(states, {});
  return states;
}

std::string record_digits(const std::vector<Record>& records) {
  std::string digits;
  for (const SeaState& state : states_of(records)) digits += std::to_string(static_cast<int>(state.qc));
  return digits;
}

std::string table_digits(const Columns& columns, std::size_t count, Duration step = 1h) {
  return record_digits(bulk_batch(rows_of(columns, count, step)).records);
}

/// The flags of the first column.
std::string report_digits(const Columns& columns, std::size_t count, Duration step = 1h) {
  std::vector<Report> reports;
  for (const Sample& row : rows_of(columns, count, step)) reports.push_back({row});
  check_quality({}, reports, {});
  std::string digits;
  for (const Report& report : reports) digits += std::to_string(static_cast<int>(report.flag_of(columns[0].first)));
  return digits;
}

}  // namespace

TEST_CASE("a wind that becomes 0 is suspect whatever its gust, and the barometer is not") {
  const double gust = GENERATE(0, 27);
  CHECK(report_digits({{wind_m_s, {22, 0}}, {gust_m_s, {27, gust}}}, 10) == "1333333333");
  CHECK(report_digits({{pressure_hpa, {990, 991}}, {wind_m_s, {22, 0}}, {gust_m_s, {27, gust}}}, 3) == "111");
}

TEST_CASE("a fall is believed once the value could have got there") {
  CHECK(report_digits({{wind_m_s, {22, 4, 4.2, 4.1, 4.3}}}, 5) == "13311");
  CHECK(table_digits({{hm0_m, {6, 2.1, 2.2, 2.1, 2.2}}}, 5, 3h) == "13311");
  CHECK(report_digits({{current_m_s, {3, 0, 0.1}}}, 3) == "131");
}

TEST_CASE("a fall is not believed while another sensor says that the storm goes on") {
  CHECK(report_digits({{wind_m_s, {22, 4, 4.2, 4.1, 4.3}}, {reported_hs_m, {6}}}, 5) == "13333");
  CHECK(report_digits({{reported_hs_m, {6, 2.1, 2.2, 2.1, 2.2}}, {wind_m_s, {22}}}, 5, 3h) == "13333");
}

TEST_CASE("the sea after one spike is not a fall") {
  CHECK(table_digits({{hm0_m, {1, 9, 1.1, 1.2}}}, 4) == "1331");
}

TEST_CASE("a calm sea under three hours of gale is suspect") {
  CHECK(report_digits({{reported_hs_m, {0.5, 0.6, 0.5, 0.6, 0.5}}, {wind_m_s, {22, 22, 22, 22, 9}}}, 5) == "11131");
}

TEST_CASE("the more figures stand still, the sooner they are a flat line") {
  CHECK(table_digits({{hm0_m, {1.23}}, {tp_s, {8}}}, 5) == "11133");
  CHECK(table_digits({{hm0_m, {1.2}}, {tp_s, {8}}}, 8) == "11111133");
  CHECK(report_digits({{reported_hs_m, {1.2}}, {reported_tp_s, {8}}}, 8) == "11111133");
  CHECK(table_digits({{hm0_m, {1.23}}}, 4, 3h) == "1133");
  CHECK(table_digits({{hm0_m, {1.2}}}, 8, 3h) == "11111133");
  CHECK(report_digits({{wind_m_s, {5}}, {gust_m_s, {6}}}, 5) == "11133");
  CHECK(report_digits({{wind_m_s, {5}}}, 8) == "11111133");
  CHECK(report_digits({{water_level_m, {1.5}}}, 8) == "11111133");
}

TEST_CASE("a spectrum that ends after 7 bands is cut short, and another instrument's is not") {
  const Bands& all = *ndbc_grid();
  const std::ptrdiff_t bands = GENERATE(7, 15, 44);
  auto records = seas(first_row, {2, 2});
  records[1].spectrum.density.resize(static_cast<std::size_t>(bands));
  records[1].spectrum.grid = stated_grid({all.centre_hz.begin(), all.centre_hz.begin() + bands},
                                         {all.width_hz.begin(), all.width_hz.begin() + bands});
  CHECK((states_of(records)[1].qc_reason.find("cut short") != std::string::npos) == (bands < 44));
  CHECK(record_digits({sea(first_row, 2, waverider_grid()), sea(first_row + 1h, 2)}) == "11");
}

TEST_CASE("a logger's mark for no value is never a measurement") {
  CHECK(report_digits({{wind_m_s, {5, 6999, 6}}}, 3) == "141");
  CHECK(report_digits({{water_level_m, {1, -9999.9, 1.1}}}, 3) == "141");
  CHECK(table_digits({{j_kw_m, {20, 99999, 21}}}, 3) == "141");
  const SeaState state = states_of(bulk_batch(rows_of({{hm0_m, {6}}, {te_s, {9999.9}}}, 1, 1h)).records).at(0);
  CHECK(state.values.count() == 1);
  CHECK(state.values[hm0_m] == 6);
}

TEST_CASE("a step in the water level is suspect") {
  CHECK(report_digits({{water_level_m, {1, 1.5, -4, -4.2}}}, 4) == "1131");
}

}  // namespace buoyd::test
