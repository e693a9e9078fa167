#include "support/tables.h"

namespace buoyd::test {
namespace {

using enum Quantity;

}  // namespace

TEST_CASE("CSV as people save it gives the same record") {
  const Batch batch = table_of(GENERATE(
      "time,hm0_m,te_s\n2022-06-25T12:50:00Z,1.524,8.5\n", "Time;Hs (m);Te [s]\r\n25.06.2022 12:50;1,524;8,5\r\n;;\r\n",
      "Berth 1 export\n\nDATE\tTIME\tHM0\tTE\n6/25/2022\t12:50 PM\t1.524\t8.5",
      "sep=|\ntime|Hs_ft|Te\n25-Jun-22 12:50|5|8.5\n",
      "\"time\",\"hs\",\"te\",\"notes\"\n\"Jun 25, 2022 12:50\",\"1,524\",\"8,5\",\"a \"\"b\"\"\nc\"\n",
      "year,month,day,hour,minute,swh,te\n,,,,,cm,s\n2022,6,25,12,50,152.4,8.5\n",
      "timestamp hs te\n1656161400  1.524  8.5\n", ",time,hs,te\n0,44737.534722222,1.524,8.5\n",
      "time,hs,te\n2022-06-25 05:50-07:00,1.524,8.5\n"));
  REQUIRE(batch.records.size() == 1);
  CHECK(batch.records[0].time == at("2022-06-25T12:50Z"));
  CHECK(batch.records[0].given[hm0_m].value() == Approx(1.524));
  CHECK(batch.records[0].given[te_s] == 8.5);
}

TEST_CASE("what could be read two ways is named and not guessed") {
  const std::string dates = "time,hs\n05/06/2022 12:00,1.5\n";
  CHECK_THROWS_WITH(table_of(dates), Contains("buoy.csv:2:") && Contains("--date-order"));
  CHECK(table_of(dates, {DateOrder::month_first, {}, ""}).records.at(0).time == at("2022-05-06T12:00Z"));
  CHECK(table_of(dates + "13/06/2022 12:00,1.5\n").records.at(0).time == at("2022-06-05T12:00Z"));
  CHECK_THAT(table_of("time,power (W/m)\n2022-06-05,\"1,234\"\n").problems.messages.at(0), Contains("decimal comma"));
  CHECK_THROWS_WITH(table_of("time,power\n2022-06-05,12\n"), Contains("no unit") && Contains("kW/m"));
  CHECK_THROWS_WITH(table_of("time (PST),hs\n2022-06-05,12\n"), Contains("not UTC"));
}

TEST_CASE("an unknown column is listed, and an unknown unit is named with the accepted ones") {
  const std::string text = "time,hs,salinity\n2022-06-05T00:00Z,1.5,35\n";
  CHECK(table_of(text).records.size() == 1);
  CHECK(table_of(text).remarks == std::vector<std::string>{"buoy.csv: ignoring the columns salinity"});
  CHECK(table_of(text, {{}, {"Salinity"}, ""}).remarks.empty());
  CHECK_THROWS_WITH(table_of("time,hs (fathoms)\n2022-06-05,1.5\n"), Contains("fathoms") && Contains("ft"));
  CHECK_THROWS_WITH(table_of("time,salinity\n2022-06-05,35\n"), Contains("buoy.csv:1:") && Contains("hm0_m"));
}

TEST_CASE("markers for no value are missing and a bad row is skipped by line") {
  const Batch batch =
      table_of("time,hs,tp\n2022-06-05,-999,NaN\n2022-06-06,99.0,7\n2022-06-07,high,7\n2022-06-08,1.5,7\n");
  REQUIRE(batch.records.size() == 2);
  CHECK_FALSE(batch.records[0].given[hm0_m]);
  CHECK_THAT(batch.problems.messages.at(0), Contains("buoy.csv:4:") && Contains("high"));
}

TEST_CASE("marks between thousands are passed over, but never after a zero") {
  CHECK(table_of("time;pressure\n2022-06-05;1 008,5\n").reports.at(0).values[pressure_hpa] == 1008.5);
  CHECK(table_of("time;hs;te;fp\n2022-06-05;1.5;8.5;0,090\n").problems.bad_rows == 1);
}

TEST_CASE("a logger's rows of units and of sampling are both part of the header") {
  const Batch batch = table_of(
      "TOA5,Berth,CR6\nTIMESTAMP,RECORD,Hs_Avg,Turbidity\nTS,RN,cm,10-3 m\n,,Avg,Smp\n"
      "2022-06-05 12:00:00,7,150,3\n");
  CHECK(batch.records.at(0).given[hm0_m] == 1.5);
  CHECK(batch.problems.bad_rows == 0);
}

TEST_CASE("currents are turned to where they come from") {
  const Batch batch = table_of("time,speed (cm/s),direction\n2022-06-05,150,10\n");
  CHECK(batch.report_kind == ReportKind::current);
  CHECK(batch.reports.at(0).values[current_m_s] == 1.5);
  CHECK(batch.reports.at(0).values[current_dir_deg] == 190.0);
}

TEST_CASE("times that are headed with an unclear zone are refused however that is spelt") {
  const std::string zone = GENERATE("local time", "LST/LDT", "GMT/BST", "CEST", "MEZ", "WET");
  CHECK_THROWS_WITH(table_of("time (" + zone + "),hs\n2022-06-05 12:00,1\n"), Contains("--timezone"));
  CHECK_THROWS_WITH(table_of("time,hs\n" + zone + ",m\n2022-06-05 12:00,1\n"), Contains("not UTC"));
  CHECK(table_of("time (UTC+00:00),hs\n2022-06-05 12:00,1\n").records.size() == 1);
}

TEST_CASE("an hour and a minute may stand beside the date") {
  CHECK(table_of("Date,Hour,hs\n2022-06-05,7,1\n").records.at(0).time == at("2022-06-05T07:00Z"));
  CHECK(table_of("Date,Hour,hs\n2022-06-05 07:30,7,1\n").records.at(0).time == at("2022-06-05T07:30Z"));
  CHECK(table_of("Date,Hour,Minute,hs\n2022-06-05,7,5,1\n").records.at(0).time == at("2022-06-05T07:05Z"));
}

TEST_CASE("rows of a second station or of a repeated time never pass unnoticed") {
  CHECK_THROWS_WITH(table_of("station,time,hs\nA,2022-06-05,4\nB,2022-06-05,1\n"),
                    Contains("\"B\"") && Contains("--point"));
  CHECK_THAT(table_of("time,hs\n2022-06-05,4\n2022-06-05,1\n").remarks.back(), Contains("repeat a time"));
}

TEST_CASE("a table that ends inside a row does not give that row") {
  const auto [earlier, last] = GENERATE(table<std::string, std::string>({{"6.1,22", "6.2,2"},
                                                                         {"6.1,9", "6.2,2"},
                                                                         {"6.1,21.5", "6.2,22"},
                                                                         {"6.1,21.5", "6.2,22."},
                                                                         {"6.1,21.55", "6.2,22.5"},
                                                                         {"6.1,22", "6"},
                                                                         {"6.1,22", "6\n"}}));
  const Batch batch = table_of("time,hs,wind\n2022-06-05," + earlier + "\n2022-06-06," + last);
  CHECK(batch.records.size() == 1);
  CHECK(batch.reports.size() == 1);
  CHECK_THAT(batch.problems.messages.at(0), Contains("buoy.csv:3: the file ends inside this row"));
  CHECK(table_of("hs,time\n1.5,2022-06-05 12:00\n1.5,2022-06-06").records.size() == 1);
}

TEST_CASE("a table that only lacks its last line end loses nothing") {
  const auto [heading, earlier, last] =
      GENERATE(table<std::string, std::string, std::string>({{"wind", "21", "22"},
                                                             {"wind", "21.5", "2.5"},
                                                             {"wind", "21", "\"2\""},
                                                             {"wind", "21", "NaN"},
                                                             {"wind", "21", ""},
                                                             {"qc", "1", "1"},
                                                             {"notes", "all is well", "ok"}}));
  const Batch batch = table_of("time,hs," + heading + "\n2022-06-05,6.1," + earlier + "\n2022-06-06,6.2," + last);
  CHECK(batch.records.size() == 2);
  CHECK(batch.problems.bad_rows == 0);
}

TEST_CASE("a column of cycles that holds no time leaves the table one series") {
  CHECK(table_of("time,hs,cycle\n2022-06-05,1.5,\n2022-06-06,1.5,7\n").records.size() == 2);
}

TEST_CASE("a speed beside a gust is not taken for a current") {
  CHECK_THROWS_WITH(table_of("time,Speed (kt),Direction,Gust (kt)\n2022-06-05,30,10,40\n"),
                    Contains("=anemometer_m_s"));
}

}  // namespace buoyd::test
