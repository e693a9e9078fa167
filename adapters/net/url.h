#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace buoyd {

struct Url {
  std::string scheme;
  std::string host;  ///< In lower case; an IPv6 address without its brackets.
  std::optional<int> port;
  std::string path;
};

/// Nothing for text that is not an absolute URL.
[[nodiscard]] std::optional<Url> parse_url(const std::string& text);

[[nodiscard]] bool is_http_url(const std::string& text);
[[nodiscard]] bool is_loopback(std::string_view host);

/// Leaves only letters, digits and `-._~` as they are.
[[nodiscard]] std::string percent_encode(std::string_view text);
[[nodiscard]] std::string percent_decode(std::string_view text);
[[nodiscard]] std::map<std::string, std::string> parse_query(std::string_view query);

}  // namespace buoyd
