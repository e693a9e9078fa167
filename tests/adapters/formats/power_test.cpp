#include "formats/tables/power.h"

#include "support/basics.h"
#include "text/decode.h"

namespace buoyd::test {
namespace {

PowerMatrix matrix(const std::string& text, std::optional<Quantity> period = {}) {
  return tables::parse_power_matrix(decode_text(text), "m.csv", period);
}

}  // namespace

TEST_CASE("a power matrix reads the same however a spreadsheet saved it") {
  const std::string text =
      GENERATE("Hs\\Te,6,8,10\n0.5,,2.5,3\n1.5,10,20,\n",
               "\xef\xbb\xbfPower matrix 2024 (kW);;;\r\nHs / Te;6;8;10\r\n0,5;;2,5;3\r\n1,5;10;20;\r\n;;;\r\n",
               "Te (s) \\ Hm0 (m)\t0.5\t1.5\n6\t\t10\n8\t2.5\t20\n10\t3\n",
               "Rated,20,kW\n,,Energy period (s)\n,,10,8,6\nHs (m),1.5,-,20,10\n,0.5,3,2.5,0\nSource: the maker\n",
               "Output in W by Te\n,5-7 s,7-9 s,9-11 s,Total\n0-1 m,0,2500,3000,5500\n1-2 "
               "m,10000,20000,0,30000\nTotal,10000,22500,3000\n",
               "Te,6,8,10\n\"0,5\",0,\"2,5\",3\n\"1,5\",10,20,0\n", "# Te\n6 8 10\n0.5 0 2.5 3\n1.5 10 20 0\n",
               "Te across\n0,6,8,10\n0.5,0,2.5,3\n1.5,10,20,0\n");
  INFO(text);
  CHECK(matrix(text) == PowerMatrix{Quantity::te_s, {0.5, 1.5}, {6, 8, 10}, {0, 2.5, 3, 10, 20, 0}});
}

TEST_CASE("a power matrix goes by the period that it or the user names") {
  CHECK(matrix("Hs/Tp,6,8\n1,1,2\n2,3,4\n").period == Quantity::tp_s);
  CHECK(matrix(",6,8\n1,1,2\n2,3,4\n", Quantity::tp_s).period == Quantity::tp_s);
}

TEST_CASE("only words that state a power matrix's unit change it") {
  const auto [title, cells, largest_kw] = GENERATE(table<std::string, std::string, double>({
      {"Output w/ PTO losses", "100,300", 300},
      {"The 0.3 MW device", "100,300", 300},
      {"The 0.3 MW device", "0.1,0.3", 300},
      {"At 44.6 N 124.2 W", "100,300", 300},
      {"Rated power (MW),0.3", "100,300", 300},
      {"The 300 kW device; output in MW", "0.1,0.3", 300},
      {"Power matrix 2024 (W)", "100,300", 0.3},
  }));
  INFO(title);
  CHECK(matrix("\"" + title + "\"\nHs/Te,6,8\n1,0,0\n2," + cells + "\n").largest_kw() == Approx(largest_kw));
}

TEST_CASE("a power matrix with heights in feet has them in metres") {
  const std::string text =
      GENERATE("Hs (ft) \\ Te (s),6,8\n10,1,2\n20,3,4\n", "Wave heights in feet\nHs/Te,6,8\n10,1,2\n20,3,4\n",
               "Te,6,8\n10 ft,1,2\n20 ft,3,4\n", "Te \\ Hm0 [ft],10,20\n6,1,3\n8,2,4\n");
  INFO(text);
  CHECK(matrix(text) == PowerMatrix{Quantity::te_s, {10 * 0.3048, 20 * 0.3048}, {6, 8}, {1, 2, 3, 4}});
  CHECK(matrix("Moored in 100 ft\nDepth (ft),100\nHs/Te,6,8\n1,1,2\n2,3,4\n").hm0_m == std::vector<double>{1, 2});
}

TEST_CASE("a faulty power matrix is refused with its line and cause") {
  const auto [text, complaint] = GENERATE(table<std::string, std::string>({
      {",6,8\n1,1,2\n2,3,4\n", "m.csv:1: the file does not say whether its periods are Te or Tp"},
      {"Te,6,8\n1,1,2\n2,x,4\n", "m.csv:3: \"x\" is not a power"},
      {"Te,6,8\n1,1,-2\n2,3,4\n", "m.csv:2: \"-2\" is not a power"},
      {"Te,6,8\n1,1,2\n1,3,4\n", "m.csv:3: the height or period 1 appears twice"},
      {"Te,6,8\n1,1,2\n2,3,4,5\n", "m.csv:3: the row has more"},
      {"Te 6 8 10\n1    2  3\n2  3 4  5\n", "m.csv:2: the row has fewer values"},
      {"Te,6,8\n1,1,2\ntwo,3,4\n3,5,6\n", "m.csv:3: \"two\" is not a height"},
      {"Te,6,8,1O,12\n1,1,2,3,4\n2,3,4,5,6\n", "m.csv:1: \"1O\" is not a height or a period"},
      {"Te,6,8\n1,1,2\n", "m.csv:1: a power matrix needs at least two rows"},
      {"Te,6,8\n1,0,0\n2,0,0\n", "no output"},
      {"hello\n", "no power matrix was found"},
  }));
  CHECK_THROWS_WITH(matrix(text), Contains(complaint));
}

TEST_CASE("a power log keeps its gaps, converts its unit and names its bad rows") {
  const auto log = tables::parse_power_log(
      "Berth 2;;\nTime;Wave power (kW/m);Power (W)\n25.06.2024 10:00;9;1500,5\n25.06.2024 11:00;9;\n"
      "25.06.2024 12:00;9;fault\n25.06.2024 13:00;9;-200\n",
      "l.csv", DateOrder::unknown);
  REQUIRE(log.kw.size() == 2);
  CHECK(log.kw[0].value == Approx(1.5005));
  CHECK(log.kw[1].time == at("2024-06-25T13:00Z"));
  CHECK_THAT(log.first_problem, Contains("l.csv:5"));
  CHECK_THROWS_WITH(tables::parse_power_log("time,volts\n2024-06-25,1\n", "l.csv", {}),
                    Contains("l.csv:1: no power column"));
}

TEST_CASE("a logger's marker is no power") {
  const auto log = tables::parse_power_log("time,power (kW)\n2022-06-05 01:00,-9999\n2022-06-05 02:00,-3\n", "log", {});
  REQUIRE(log.kw.size() == 1);
  CHECK(log.kw[0].value == -3);
}

}  // namespace buoyd::test
