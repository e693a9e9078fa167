#pragma once

#include <memory>

#include "net/loop.h"
#include "net/transport.h"

namespace buoyd {

/// libcurl's multi interface, driven by the loop. Requests to each host are paced; those to loopback are not.
class CurlTransport final : public Transport {
 public:
  CurlTransport(Loop& loop, std::string user_agent);
  ~CurlTransport() override;
  CurlTransport(const CurlTransport&) = delete;
  CurlTransport& operator=(const CurlTransport&) = delete;

  Task<Reply> send(const Request& request) override;

  /// Abandons what is under way. Call it once the loop has stopped, before destroying coroutines that wait here.
  void close();

 private:
  class Multi;
  std::unique_ptr<Multi> multi_;
};

}  // namespace buoyd
