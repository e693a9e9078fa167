#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "web/http.h"

namespace buoyd {

struct ServerLimits {
  std::size_t connections = 768;
  std::size_t header_bytes = 16384;
  std::size_t body_bytes = 4096;
  /// For a request to arrive whole, for a reply to be taken, and between two requests.
  std::chrono::milliseconds idle{30000};
  std::size_t handler_threads = 3;
  std::size_t events_kept = 2000;
};

/// HTTP/1.1 on threads of its own, so that no client can delay the daemon's loop.
class HttpServer {
 public:
  /// Runs on several threads at once, and may block.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  /// An id and its text.
  using Event = std::pair<std::int64_t, std::string>;

  /// Binds the address at once, and throws Error if it cannot. Port 0 takes a free one.
  HttpServer(const std::string& host, int port, const ServerLimits& limits);
  ~HttpServer();
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;

  void start(Handler handler);
  [[nodiscard]] int port() const;

  /// Sends events to the open streams. Ids must rise. A client that falls behind those kept is dropped.
  void publish(std::vector<Event> events);
  /// Sends text that is not worth resending to the streams that are keeping up.
  void publish_in_passing(std::string text);

 private:
  struct State;
  class Connection;
  std::unique_ptr<State> state_;
};

}  // namespace buoyd
