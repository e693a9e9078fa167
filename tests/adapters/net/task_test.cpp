#include "net/loop.h"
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

}  // namespace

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
