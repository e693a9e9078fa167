#include "app/monitor/alerts_document.h"
#include "app/monitor/silences.h"
#include "app/monitor/sink_trial.h"
#include "app/monitor/upkeep.h"
#include "support/stored_site.h"

namespace buoyd::test {

TEST_CASE("a silence needs a rule that exists, and ends once") {
  StoredSite site(at("2024-01-01"));
  CHECK_THROWS_WITH(start_silence(site.context(), {0, "stael", "", site.now, site.now + 1h, ""}),
                    Contains("\"stale\""));
  const std::int64_t id = start_silence(site.context(), {0, "stale", "", site.now, site.now + 1h, ""}).json["id"];
  CHECK(alerts_document(site.context(), {}).json["silences"].size() == 1);
  std::ignore = end_silence(site.context(), id);
  CHECK(alerts_document(site.context(), {}).json["silences"].empty());
  CHECK_THROWS_AS(end_silence(site.context(), id), NotFound);
}

TEST_CASE("a test message goes to the sinks named, about the first station unless another is") {
  const std::string sink = "[[sink]]\ntype = 'webhook'\nurl = 'http://127.0.0.1:9/'\nname = ";
  const Config config =
      parse_config("[[station]]\nid = 'local:a'\nname = 'Berth'\n" + sink + "'a'\n" + sink + "'b'\n", "test");
  CHECK(sinks_named(config, {}).size() == 2);
  CHECK(sinks_named(config, {{"b"}}).at(0).name == "b");
  CHECK_THROWS_AS(sinks_named(config, {{"c"}}), UsageError);
  CHECK_THROWS_AS(sinks_named({}, {}), UsageError);
  CHECK(test_message(config, "", at("2024-01-01")).station_name == "Berth");
  CHECK(test_message(config, "local:z", at("2024-01-01")).station_name == "local:z");
}

TEST_CASE("a backup overwrites nothing, and removes only the oldest of its own") {
  StoredSite site(at("2024-01-01"));
  const std::string folder = site.dir / "copies/";
  const fs::path first = make_backup(site.context(), folder, 2);
  CHECK(first.filename() == "buoyd-20240101T000000Z.db");
  CHECK_THROWS_AS(make_backup(site.context(), folder, 2), UsageError);
  const std::string foreign = site.dir.write("copies/other-20230101T000000Z.db", "");
  site.now += 24h;
  const fs::path second = make_backup(site.context(), folder, 2);
  site.now += 24h;
  CHECK(fs::exists(make_backup(site.context(), folder, 2)));
  CHECK_FALSE(fs::exists(first));
  CHECK(fs::exists(second));
  CHECK(fs::exists(foreign));
}

}  // namespace buoyd::test
