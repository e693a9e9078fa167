#include "web/server.h"

#include <iostream>

#include "bench/crowd.h"
#include "demo/recorded.h"
#include "net/clock.h"
#include "text/json.h"

/// The replay server in a process of its own: bench_server ARCHIVE_FOLDER TIME
///
/// A line on the standard input sets its clock. For each webhook it prints the milliseconds since that station's last
/// spectra.
namespace buoyd::bench {
namespace {

using Steady = std::chrono::steady_clock;

class Stopwatch {
 public:
  void start(const std::string& path) {
    const std::lock_guard lock(mutex_);
    answered_["ndbc:" + path.substr(path.rfind('/') + 1, Crowd::stand_in.size())] = Steady::now();
  }

  HttpResponse take_webhook(const HttpRequest& request) {
    const Json data = Json::parse(request.body)["data"];
    const std::lock_guard lock(mutex_);
    const std::chrono::duration<double, std::milli> delay = Steady::now() - answered_[data["station"]];
    std::cout << delay.count() << std::endl;
    return {204, "", ""};
  }

 private:
  std::mutex mutex_;
  std::map<std::string, Steady::time_point> answered_;
};

void serve(const std::string& archive_folder, Time start) {
  const replay::RecordedProvider archive(archive_folder);
  Crowd crowd(&archive);
  SteppedClock clock(start);
  Stopwatch stopwatch;
  HttpServer server("127.0.0.1", 0, {});
  server.start([&](const HttpRequest& request) {
    if (request.path == "/hook") return stopwatch.take_webhook(request);
    HttpResponse response = crowd.answer(request, clock.now());
    if (request.path.ends_with(".data_spec")) stopwatch.start(request.path);
    return response;
  });
  std::cout << "http://127.0.0.1:" << server.port() << std::endl;
  for (std::string line; std::getline(std::cin, line);) clock.set(parse_time(line).value());
}

}  // namespace
}  // namespace buoyd::bench

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  buoyd::bench::serve(argv[1], buoyd::parse_time(argv[2]).value());
}
