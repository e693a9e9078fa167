#include "web/response_cache.h"

#include <semaphore>

#include "app/forecast/forecasts.h"
#include "store/changes.h"
#include "support/process.h"

namespace buoyd::test {
namespace {

std::atomic<int> computations = 0;
std::counting_semaphore<> may_finish(0);

HttpResponse count_up(const ApiRequest& /*call*/) {
  return json_response(++computations);
}

HttpResponse count_up_when_allowed(const ApiRequest& call) {
  may_finish.acquire();
  return count_up(call);
}

HttpResponse refuse(const ApiRequest& /*call*/) {
  throw BadRequest(400, "lead", "no such lead");
}

struct Desk {
  Desk() { computations = 0; }

  HttpResponse ask(ResponseCache::Work work, const std::string& prefer = "") {
    const HttpRequest request{"GET", "/slow", "", {{"prefer", prefer}}, ""};
    const QueryContext context{database, config, clock.now()};
    return kept.answer({context, request, {{"station", "local:a"}}}, work);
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
  ResponseCache kept{config, clock, memory};
};

}  // namespace

TEST_CASE("a slow answer is kept until its own station's data changes or an hour passes") {
  Desk desk;
  CHECK(desk.ask(&count_up).body == "1");
  store::note_change(desk.database, "record", "local:b");
  store::note_change(desk.database, "feed", "local:a");
  CHECK(desk.ask(&count_up).body == "1");
  store::note_change(desk.database, "record", "local:a");
  CHECK(desk.ask(&count_up).body == "2");
  desk.clock.set(desk.clock.now() + 1h);
  CHECK(desk.ask(&count_up).body == "3");
}

TEST_CASE("whoever prefers not to wait gets 202 and then the answer or the refusal", "[system]") {
  Desk desk;
  if (GENERATE(true, false)) {
    CHECK(desk.ask_until_done(&refuse).status == 400);
    return;
  }
  for (int i = 0; i < 2; ++i)
    CHECK(desk.ask(&count_up_when_allowed, "respond-async").body == R"({"status":"computing","earlier":null})");
  may_finish.release();
  CHECK(desk.ask_until_done(&count_up_when_allowed).body == "1");
}

TEST_CASE("while an answer is computed again the earlier one is offered", "[system]") {
  Desk desk;
  CHECK(desk.ask(&count_up).body == "1");
  store::note_change(desk.database, "record", "local:a");
  CHECK(desk.ask(&count_up_when_allowed, "respond-async").body == R"({"status":"computing","earlier":1})");
  may_finish.release();
  CHECK(desk.ask_until_done(&count_up_when_allowed).body == "2");
  store::note_change(desk.database, "record", "local:a");
  CHECK(desk.ask_until_done(&count_up).body == "3");
}

}  // namespace buoyd::test
