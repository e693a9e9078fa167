#include <csignal>

#include <fmt/format.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "bench/crowd.h"
#include "demo/feed_server.h"
#include "service/daemon.h"

/// The daemon on a clock that it drives as fast as it can: bench_year CONFIG TIME
///
/// The replay server, which also takes the sinks' messages, is a child process that reads the clock from shared memory.
namespace buoyd::bench {
namespace {

struct Shared {
  SteppedClock clock;
  std::atomic<int> port = 0;
};

[[noreturn]] void serve(Shared& shared) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  Crowd crowd(nullptr);
  HttpServer server("127.0.0.1", 0, {});
  server.start([&](HttpRequest request) {
    // Packing each day's whole files would take the server longer than the daemon takes for all its work.
    request.headers.erase("accept-encoding");
    return request.method == "POST" ? HttpResponse{204, "", ""} : crowd.answer(request, shared.clock.now());
  });
  shared.port = server.port();
  for (;;) pause();
}

int run_year(const std::string& config_file, Time start) {
  void* memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  Shared& shared = *new (memory) Shared{SteppedClock(start)};
  if (fork() == 0) serve(shared);
  while (shared.port == 0) usleep(1000);

  spdlog::set_default_logger(spdlog::stderr_logger_mt("buoyd"));
  DaemonOptions options;
  options.load_config = [&] {
    Config config = load_config(config_file);
    const std::string url = fmt::format("http://127.0.0.1:{}", shared.port.load());
    replay::point_sources_at(config, url);
    for (SinkConfig& sink : config.sinks) sink.settings.values["url"] = url;
    return config;
  };
  options.clock = options.driven_clock = &shared.clock;
  options.speed = 1e12;
  options.demo = DemoMode::simulated;
  return run_daemon(options);
}

}  // namespace
}  // namespace buoyd::bench

int main(int argc, char** argv) {
  return argc == 3 ? buoyd::bench::run_year(argv[1], buoyd::parse_time(argv[2]).value()) : 2;
}
