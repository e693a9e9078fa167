#include "arrays/dap2.h"

#include "demo/dap2_server.h"
#include "demo/feed_server.h"
#include "demo/simulated.h"
#include "formats/cdip.h"
#include "support/samples.h"
#include "support/servers.h"

namespace buoyd::test {

using namespace std::string_literals;

TEST_CASE("padded flag bytes read as good and missing and bad with the floats after them intact") {
  const std::string dds =
      "Dataset { Int32 waveTime[waveTime = 3]; Byte waveFlagPrimary[waveTime = 3]; Float32 waveFrequency[f = 2];\n"
      "Structure { Float32 waveEnergyDensity[waveTime = 3][f = 2]; } waveEnergyDensity; } x;\nData:\r\n";
  const auto count = [](char n) { return "\0\0\0"s + n + "\0\0\0"s + n; };
  const std::string one_and_two = "\x3f\x80\0\0\x40\0\0\0"s;
  const std::string reply = dds + count(3) + "\x60\0\0\0\x60\0\x07\x08\x60\0\x0e\x10"s + count(3) + "\x01\x81\x04\0"s +
                            count(2) + "\x3e\0\0\0\x3e\x80\0\0"s + count(6) + one_and_two + one_and_two + one_and_two;
  Batch batch;
  cdip::read_spectra(Dap2Reply(reply, "reply"), [&](Batch piece) { batch = std::move(piece); });
  REQUIRE(batch.records.size() == 3);
  CHECK(batch.records[0].provider_flag == Flag::pass);
  CHECK(batch.records[1].provider_flag == Flag::missing);
  CHECK(batch.records[2].provider_flag == Flag::fail);
  CHECK(batch.records[2].spectrum.grid->centre_hz == std::vector{0.125, 0.25});
  CHECK(batch.records[2].spectrum.density == std::vector{1.0F, 2.0F});
}

TEST_CASE("a DAP2 error or a web page is named as such") {
  CHECK_THROWS_WITH(Dap2Reply("Error { code = 403; message = \"Too big\"; };", "x"), Contains("Too big"));
  CHECK_THROWS_WITH(Dap2Reply("<html><body>Down</body></html>", "x"), Contains("HTML"));
}

TEST_CASE("ncdump reads the replay server's DAP2 as our client does", "[system]") {
  const replay::SimulatedProvider provider(1);
  const SteppedClock clock(at("2024-01-01"));
  const replay::FeedServer server(provider, clock);
  const std::string url = server.url() + "/dodsC/cdip/realtime/999p1_rt.nc";
  const std::string constraint =
      "waveTime%5B3:1:4%5D,waveFlagPrimary%5B3:1:4%5D,waveEnergyDensity%5B3:1:4%5D%5B10:1:12%5D,metaStationName";
  const Dap2Reply ours(fetch(url + ".dods?" + constraint).body, "reply");

  const Result dump = run(
      {"ncdump", "-p", "9", url + "?" + replace_all(replace_all(constraint, "%5B", "["), "%5D", "]")}, {"no_proxy=*"});
  INFO(dump.err);
  REQUIRE(dump.status == 0);
  CHECK_THAT(dump.out, Contains("Simulated Waverider") && Contains("waveFlagPrimary = 1, 1"));
  CHECK_THAT(dump.out, Contains(fmt::format("waveTime = {:.0f}", fmt::join(ours.values("waveTime"), ", "))));
  const auto densities = ours.values("waveEnergyDensity");
  REQUIRE(densities.size() == 6);
  for (const double density : densities) CHECK_THAT(dump.out, Contains(fmt::format("{:.9g}", density)));
}

TEST_CASE("replies of real DAP2 servers are read", "[real]") {
  NEEDS_REAL_DATA()
  const Dap2Reply types(read_file(real("data/cdip/byte_arrays.dods")), "types");
  CHECK(types.values("b").back() == 24);
  CHECK(types.strings(types.require("s")).size() == 25);
  CHECK(csv_rows(buoyd_ok({"params", real("data/ndbc/thredds/44097w9999.nc.dods")})).size() == 7);
  CHECK(csv_rows(buoyd_ok({"params", real("data/ndbc/thredds/42098w9999.nc")})).size() == 100);
}

}  // namespace buoyd::test
