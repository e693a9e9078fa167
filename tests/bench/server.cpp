#include <iostream>
#include <mutex>

#include <fmt/format.h>

#include "base/strings.h"
#include "replay/feed_server.h"
#include "replay/recorded.h"
#include "replay/simulated.h"
#include "text/json.h"

/// The replay server in a process of its own, for the benchmarks: bench_server ARCHIVE_FOLDER TIME
///
/// Every station gets the same simulated files and the same archive, so that serving costs next to nothing. A line on
/// the standard input sets its clock. For each webhook it prints the milliseconds since that station's last spectra.
namespace buoyd {
namespace {

using Steady = std::chrono::steady_clock;

class Crowd {
 public:
  Crowd(const std::string& archive, Time now) : archive_(archive), now_(now) {}

  void set_clock(Time now) {
    const std::lock_guard lock(mutex_);
    now_ = now;
    replies_.clear();
  }

  HttpResponse answer(HttpRequest request) {
    const std::lock_guard lock(mutex_);
    if (request.path == "/hook") return take_webhook(request);
    const auto name = request.path.rfind('/') + 1;
    if (request.path.size() < name + id_length || !contains(request.path, "/data/")) return {404, "text/plain", ""};
    const std::string station = request.path.substr(name, id_length);
    request.path.replace(name, id_length, "46022");
    const std::string key = request.path + request.header("range") + request.header("if-none-match");
    const replay::Provider& provider =
        contains(request.path, "realtime2") ? static_cast<const replay::Provider&>(simulated_) : archive_;
    if (!replies_.contains(key)) replies_[key] = replay::answer_as_provider(provider, request, now_);
    if (request.path.ends_with(".data_spec")) answered_["ndbc:" + station] = Steady::now();
    return replies_[key];
  }

 private:
  static constexpr std::size_t id_length = 5;

  HttpResponse take_webhook(const HttpRequest& request) {
    const Json data = Json::parse(request.body)["data"];
    const std::chrono::duration<double, std::milli> delay = Steady::now() - answered_[data["station"]];
    std::cout << delay.count() << std::endl;
    return {204, "", ""};
  }

  replay::SimulatedProvider simulated_{1};
  replay::RecordedProvider archive_;
  Time now_;
  std::mutex mutex_;
  std::map<std::string, HttpResponse> replies_;
  std::map<std::string, Steady::time_point> answered_;
};

}  // namespace
}  // namespace buoyd

int main(int argc, char** argv) {
  using namespace buoyd;
  if (argc != 3) return 2;
  Crowd crowd(argv[1], parse_time(argv[2]).value());
  HttpServer server("127.0.0.1", 0, {});
  server.start([&](const HttpRequest& request) { return crowd.answer(request); });
  std::cout << "http://127.0.0.1:" << server.port() << std::endl;
  for (std::string line; std::getline(std::cin, line);) crowd.set_clock(parse_time(line).value());
}
