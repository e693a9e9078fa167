#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace buoyd {

struct HttpRequest {
  std::string method;
  std::string path;                            ///< Still percent-encoded.
  std::string query;                           ///< The same.
  std::map<std::string, std::string> headers;  ///< Names in lower case.
  std::string body;

  /// Empty if absent.
  [[nodiscard]] std::string header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? "" : found->second;
  }
};

struct HttpResponse {
  int status = 200;
  std::string content_type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers{};
  /// If set, the connection stays open and is sent every event published with a later id.
  std::optional<std::int64_t> stream_after{};
};

}  // namespace buoyd
