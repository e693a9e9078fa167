#pragma once

#include <string>
#include <vector>

#include "base/time.h"
#include "net/task.h"

namespace buoyd {

/// Set only for a request to an `smtp://` or `smtps://` URL.
struct MailEnvelope {
  std::string from;
  std::vector<std::string> to;
  bool require_tls = true;
};

struct Request {
  std::string url;
  std::vector<std::pair<std::string, std::string>> headers;
  std::optional<std::string> body;  ///< Makes it a POST, which follows no redirect.
  std::string username;
  std::string password;
  std::optional<MailEnvelope> envelope;
  std::size_t max_bytes = std::size_t{32} << 20U;  ///< Of the reply once unpacked; more is an error.
  std::size_t head_bytes = 0;                      ///< If not 0, only this much of the start is wanted.
  Duration timeout = 120s;
  int timeout_factor = 1;  ///< For a download that is known to be large.
  std::uint64_t turn = 0;  ///< Of those waiting for one host, the lowest goes first.
  bool paced = true;
  bool follows_redirects = true;  ///< Unset it if a header holds a secret: libcurl would send that to any host.

  /// With the validators of an earlier reply; either may be empty.
  void only_if_changed(const std::string& etag, const std::string& last_modified) {
    if (!etag.empty()) headers.emplace_back("If-None-Match", etag);
    if (!last_modified.empty()) headers.emplace_back("If-Modified-Since", last_modified);
  }
};

struct Reply {
  int status = 0;       ///< 0 if no server answered.
  std::string failure;  ///< Why the transfer did not complete; empty if it did.
  std::string body;
  bool partial = false;  ///< The body is only the start of the file, as `head_bytes` asked.
  std::string etag;
  std::string last_modified;
  std::optional<Duration> retry_after;
  bool mail_sent = false;  ///< The server let the mail's text be sent, so any refusal is of that text.

  [[nodiscard]] bool ok() const { return failure.empty() && status >= 200 && status < 300; }
  /// `HTTP 503`, or the failure with the status that came before it.
  [[nodiscard]] std::string describe() const {
    const std::string code = "HTTP " + std::to_string(status);
    return failure.empty() ? code : status == 0 ? failure : failure + " (" + code + ")";
  }
};

class Transport {
 public:
  virtual ~Transport() = default;
  /// Call on the loop; it finishes there. A failure is a reply, not an exception.
  virtual Task<Reply> send(const Request& request) = 0;
};

}  // namespace buoyd
