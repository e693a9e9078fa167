#include "net/loop.h"
#include "net/patience.h"
#include "support/basics.h"

namespace buoyd::test {
namespace {

Task<> fail_on(Executor& executor) {
  co_await executor.enter();
  throw Error("it broke");
}

Task<> await_failure(Executor& executor) {
  co_await fail_on(executor);
}

Task<> catch_failure(Loop& loop, std::string& caught) {
  try {
    co_await fail_on(loop);
  } catch (const Error& error) {
    caught = error.what();
  }
  loop.stop();
}

using Events = std::vector<std::string>;

/// Work that ends at once, or only when it is released.
struct PatienceScene {
  Task<> work() {
    const auto until_released = [this](std::function<void()> resume) { release = std::move(resume); };
    if (is_slow) co_await suspend(until_released);
    events.emplace_back("work ended");
    if (work_fails) throw Error("it broke");
  }
  Task<> meanwhile() {
    events.emplace_back("meanwhile");
    loop.post(release);
    if (meanwhile_fails) throw Error("the other broke");
    co_return;
  }
  Task<> both() {
    Task<> patient = run_with_patience(loop, work(), std::chrono::milliseconds(0), meanwhile());
    try {
      co_await patient;
    } catch (const Error& error) {
      events.emplace_back(error.what());
    }
    loop.stop();
  }
  Events run() {
    Task<> task = both();
    task.start();
    loop.run();
    return events;
  }

  bool is_slow = false;
  bool work_fails = false;
  bool meanwhile_fails = false;
  Loop loop{};
  std::function<void()> release{};
  Events events{};
};

}  // namespace

TEST_CASE("something else is done only beside slow work, and a failure waits until both have ended") {
  CHECK(PatienceScene{}.run() == Events{"work ended"});
  CHECK(PatienceScene{true}.run() == Events{"meanwhile", "work ended"});
  CHECK(PatienceScene{true, true}.run() == Events{"meanwhile", "work ended", "it broke"});
  CHECK(PatienceScene{true, false, true}.run() == Events{"meanwhile", "work ended", "the other broke"});
}

TEST_CASE("the exception of a task that nothing awaits ends the loop") {
  Loop loop;
  Task<> task = await_failure(loop);
  task.start();
  loop.post([&] { loop.stop(); });
  CHECK_THROWS_WITH(loop.run(), "it broke");
}

TEST_CASE("the exception of a task on a worker ends the loop too", "[system]") {
  Loop loop;
  Workers workers(loop, 1);
  Task<> task = await_failure(workers);
  task.start();
  workers.post([&] { loop.post([&] { loop.stop(); }); });
  CHECK_THROWS_WITH(loop.run(), "it broke");
  workers.stop();
}

TEST_CASE("the exception of an awaited task goes to the task that awaits it") {
  Loop loop;
  std::string caught;
  Task<> task = catch_failure(loop, caught);
  task.start();
  loop.run();
  CHECK(caught == "it broke");
}

}  // namespace buoyd::test
