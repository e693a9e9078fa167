#include <fmt/format.h>

#include "app/monitor/config_warnings.h"
#include "support/fake_poll.h"

namespace buoyd::test {
namespace {

const std::string a_folder_feed = "[[station.feed]]\nsource = 'folder'\npath = 'scada/'\n";
const std::string a_url_feed = "[[station.feed]]\nsource = 'url'\nurl = 'http://127.0.0.1:1/hush'\n";

}  // namespace

TEST_CASE("a mistake in a feed is refused with its file, line and remedy") {
  const auto [keys, line, remedy] = GENERATE(table<std::string, int, std::string>({
      {"[[station.feed]]", 3, "source is missing"},
      {"[station.feed]\nsource = 'url'", 3, "double brackets"},
      {"[[station.feed]]\nsource = 'foldr'", 4, "did you mean \"folder\""},
      {"[[station.feed]]\nsource = 'folder'", 3, "path is missing"},
      {"[[station.feed]]\nsource = 'url'", 3, "url must be given"},
      {"[[station.feed]]\nsource = 'url'\nurl = 'file:///sea.csv'", 5, "start with http"},
      {a_url_feed + "settle = '1m'", 6, "unknown key \"settle\""},
      {a_url_feed + "poll = 5", 6, "with its unit"},
      {a_folder_feed + "settle = 'soon'", 6, "with its unit"},
      {a_folder_feed + "files = '2024/*.spt'", 6, "like \"*.spt\""},
      {a_folder_feed + "columns = 'P'", 6, "like { \"P_active\""},
      {a_folder_feed + "[station.feed.columns]\nH = 'hm0_m'\nP = 'measured_kv'", 8, "measured_kw"},
      {a_folder_feed + "skip_columns = []", 6, "empty list"},
      {a_folder_feed + "timezone = 'Dublin'", 6, "Dublin"},
      {a_folder_feed + "date_order = 'ymd'", 6, "dmy or mdy"},
      {a_folder_feed + "point = {}", 6, "text in quotes"},
      {a_folder_feed + a_folder_feed + "name = 'scada'", 9, "is taken; choose another"},
      {a_folder_feed + "name = 'scada history'", 6, "is taken; choose another"},
      {a_folder_feed + "name = '" + std::string(61, 'x') + "'", 6, "up to 60"},
      {"[[station.model]]\nname = 'm'\nsource = 'folder'\npath = '.'\ncolumns = { H = 'height' }", 7, "height"},
  }));
  CHECK_THROWS_WITH(berth_with(keys), Catch::StartsWith(fmt::format("site.toml:{}: ", line)) && Contains(remedy));
}

TEST_CASE("the feeds of one station have names of their own, and their own intervals") {
  Words found;
  for (const FeedPlan& plan :
       live_feeds(berth_with("tide_gauge = 9435380\n" + a_folder_feed + a_folder_feed + "poll = '5s'\n" + a_url_feed +
                             a_url_feed + a_url_feed + "name = 'mast'\npoll = '1h'")))
    found.push_back(plan.name + " " + format_duration(plan.interval));
  CHECK(found == Words{"coops 30m", "folder scada 1m", "folder scada 2 5s", "url 10m", "url 2 10m", "url mast 1h"});
}

TEST_CASE("a model's files have columns and a time zone too") {
  const Config config = berth_with(
      "[[station.model]]\nname = 'm'\nsource = 'folder'\npath = '.'\ncolumns = { H = 'hm0_m:cm' }\n"
      "timezone = 'Europe/Dublin'");
  const BulkOptions& bulk = config.stations.at(0).models.at(0).reading.bulk;
  CHECK(bulk.columns.at(0).meaning == "hm0_m:cm");
  CHECK(bulk.timezone == "Europe/Dublin");
}

TEST_CASE("check warns of a watched folder that is not there") {
  const TempDir dir;
  CHECK(config_warnings(berth_with(replace_all(a_folder_feed, "scada/", dir.path())), nullptr).empty());
  CHECK(config_warnings(berth_with(a_folder_feed), nullptr) ==
        Words{"local:berth, folder scada: scada/ is not a folder that can be read; check path"});
}

}  // namespace buoyd::test
