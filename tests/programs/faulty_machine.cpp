// Runs the service on a machine whose clock steps, whose disk fills up, and which may be killed. Time is driven, so
// hours take a moment, and the feeds are replayed from a folder by the true time.
//
//   faulty_machine CONFIG FOLDER START END [MINUTE FAULT]...
//
// A FAULT is `full`, `free`, `kill`, or the seconds by which the machine's clock is ahead from then on.
#include <atomic>
#include <csignal>
#include <string>
#include <vector>

#include <sys/resource.h>

#include "demo/feed_server.h"
#include "demo/recorded.h"
#include "service/service.h"

namespace buoyd {
namespace {

class WrongClock final : public Clock {
 public:
  explicit WrongClock(const Clock& true_clock) : true_clock_(true_clock) {}

  [[nodiscard]] Time now() const override { return true_clock_.now() + ahead_.load(); }
  void set_ahead(Duration ahead) { ahead_ = ahead; }

 private:
  const Clock& true_clock_;
  std::atomic<Duration> ahead_{0s};
};

void cause(const std::string& fault, WrongClock& clock) {
  if (fault == "kill") {
    std::raise(SIGKILL);
  } else if (fault == "full" || fault == "free") {
    const rlimit limit{fault == "full" ? 0 : RLIM_INFINITY, RLIM_INFINITY};
    setrlimit(RLIMIT_FSIZE, &limit);
  } else {
    clock.set_ahead(Duration{std::stoll(fault)});
  }
}

void run_with_faults(const std::vector<std::string>& arguments) {
  SteppedClock true_clock(parse_time(arguments.at(2)).value());
  WrongClock clock(true_clock);
  const replay::RecordedProvider provider(arguments.at(1));
  const replay::FeedServer feeds(provider, true_clock);
  Config config = load_config(arguments.at(0));
  replay::point_sources_at(config, feeds.url());

  Loop loop(true_clock, 1e12);
  for (std::size_t i = 4; i < arguments.size(); i += 2) {
    const std::string& fault = arguments.at(i + 1);
    const std::chrono::minutes wait{std::stoi(arguments[i])};
    wait == 0min ? cause(fault, clock) : loop.after(wait, [&fault, &clock] { cause(fault, clock); });
  }
  Service service(config, loop, clock);
  service.start([] {});
  loop.after(parse_time(arguments.at(3)).value() - true_clock.now(), [&] { loop.stop(); });
  loop.run();
}

}  // namespace
}  // namespace buoyd

int main(int count, char** words) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  buoyd::run_with_faults({words + 1, words + count});
}
