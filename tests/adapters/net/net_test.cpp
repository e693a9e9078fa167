#include "net/rate_limiter.h"
#include "net/url.h"
#include "support/basics.h"

namespace buoyd::test {
namespace {

Task<> visit(RateLimiter& gate, std::uint64_t turn, std::vector<std::uint64_t>& order,
             std::function<void(const std::shared_ptr<RateLimiter::Pass>&)>& inside) {
  const auto pass = co_await gate.enter(turn);
  order.push_back(turn);
  inside(pass);
}

}  // namespace

TEST_CASE("a gate admits the lowest turn first and one who stalls gives way") {
  Loop loop;
  RateLimiter gate(loop, {1, 1ms, 1ms});
  std::vector<std::uint64_t> order;
  std::vector<std::shared_ptr<void>> held;
  std::function<void(const std::shared_ptr<RateLimiter::Pass>&)> stall = [&](const auto& pass) {
    held.insert(held.end(), {pass, gate.release_if_slow(pass)});
    if (order.size() == 3) loop.stop();
  };
  std::vector<Task<>> visitors;
  for (const unsigned turn : {5U, 9U, 2U}) visitors.emplace_back(visit(gate, turn, order, stall)).start();
  loop.run();
  CHECK(order == std::vector<std::uint64_t>{5, 2, 9});
}

TEST_CASE("a driven clock stands still while work is under way") {
  SteppedClock clock(at("2024-01-01"));
  Loop loop(clock, 1e12);
  Time seen;
  Loop::Busy working = loop.busy();
  loop.after(24h, [&] { loop.stop(); });
  loop.after_real(20ms, [&] {
    seen = clock.now();
    working.reset();
  });
  loop.run();
  CHECK(seen == at("2024-01-01"));
  CHECK(clock.now() == at("2024-01-02"));
}

TEST_CASE("only loopback addresses are loopback") {
  CHECK((is_loopback("127.8.9.1") && is_loopback("localhost") && is_loopback("::1")));
  CHECK_FALSE((is_loopback("127.0.0.1.example.org") || is_loopback("0.0.0.0")));
}

}  // namespace buoyd::test
