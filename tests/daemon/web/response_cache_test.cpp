#include "web/response_cache.h"

#include <semaphore>

#include "app/forecast/forecasts.h"
#include "store/changes.h"
#include "support/process.h"

namespace buoyd::test {
namespace {

std::atomic<int> computations = 0;
std::counting_semaphore<> may_finish(0);

HttpResponse count_up(const ApiRequest& /*request*/) {
  return json_response(++computations);
}

HttpResponse count_up_when_allowed(const ApiRequest& request) {
  if (!may_finish.try_acquire_for(20s)) return json_response("a job that the test did not expect");
  return count_up(request);
}

HttpResponse refuse(const ApiRequest& /*request*/) {
  throw BadRequest(400, "lead", "no such lead");
}

struct CachedSite {
  CachedSite() { computations = 0; }

  HttpResponse ask(ResponseCache::Work work, const std::string& prefer = "") {
    const HttpRequest request{"GET", "/slow", "", {{"prefer", prefer}}, ""};
    const QueryContext context{database, config, clock.now()};
    return cache.answer({context, request, {{"station", "local:a"}}}, work);
  }
  HttpResponse ask_until_done(ResponseCache::Work work) {
    HttpResponse response;
    eventually([&] { return (response = ask(work, "respond-async")).status != 202; });
    return response;
  }

  TempDir dir;
  Config config = load_config(dir.write("buoyd.toml", "[[station]]\nid = 'local:a'"));
  store::Database database{config.database, store::Database::Access::write};
  SteppedClock clock{at("2024-01-01")};
  ErrorHistoryCache memory;
  ResponseCache cache{config, clock, memory};
};

}  // namespace

TEST_CASE("a slow answer is kept until its own station's data changes or an hour passes") {
  CachedSite site;
  CHECK(site.ask(&count_up).body == "1");
  store::note_change(site.database, store::ChangeKind::record, "local:b");
  store::note_change(site.database, store::ChangeKind::feed, "local:a");
  CHECK(site.ask(&count_up).body == "1");
  store::note_change(site.database, store::ChangeKind::record, "local:a");
  CHECK(site.ask(&count_up).body == "2");
  site.clock.set(site.clock.now() + 1h);
  CHECK(site.ask(&count_up).body == "3");
}

TEST_CASE("whoever prefers not to wait gets 202 and then the answer or the refusal", "[system]") {
  CachedSite site;
  if (GENERATE(true, false)) {
    CHECK(site.ask_until_done(&refuse).status == 400);
    return;
  }
  for (int i = 0; i < 2; ++i)
    CHECK(site.ask(&count_up_when_allowed, "respond-async").body == R"({"status":"computing","earlier":null})");
  may_finish.release();
  CHECK(site.ask_until_done(&count_up_when_allowed).body == "1");
}

TEST_CASE("while an answer is computed again the earlier one is offered", "[system]") {
  CachedSite site;
  CHECK(site.ask(&count_up).body == "1");
  store::note_change(site.database, store::ChangeKind::record, "local:a");
  CHECK(site.ask(&count_up_when_allowed, "respond-async").body == R"({"status":"computing","earlier":1})");
  may_finish.release();
  CHECK(site.ask_until_done(&count_up_when_allowed).body == "2");
  store::note_change(site.database, store::ChangeKind::record, "local:a");
  CHECK(site.ask_until_done(&count_up).body == "3");
}

TEST_CASE("an answer is computed once for each change however the job and the requests interleave", "[system]") {
  CachedSite site;
  for (int change = 1; change <= 30; ++change) {
    store::note_change(site.database, store::ChangeKind::record, "local:a");
    std::ignore = site.ask(&count_up_when_allowed, "respond-async");
    may_finish.release();
    REQUIRE(site.ask_until_done(&count_up_when_allowed).body == std::to_string(change));
  }
}

}  // namespace buoyd::test
