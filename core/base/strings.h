#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace buoyd {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower(std::string_view text);
[[nodiscard]] std::string upper(std::string_view text);
[[nodiscard]] bool contains(std::string_view text, std::string_view part);
[[nodiscard]] std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Keeps empty fields.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
/// Splits on runs of white space.
[[nodiscard]] std::vector<std::string_view> words(std::string_view text);
[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// The whole text as a finite number, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view text);

/// Replaces control characters by spaces, for text bound for a header, a log or a terminal.
[[nodiscard]] std::string one_line(std::string_view text);
/// At most `bytes` long, cut between UTF-8 characters.
[[nodiscard]] std::string_view clip(std::string_view text, std::size_t bytes);
/// A short, quoted, printable piece of untrusted input for an error message.
[[nodiscard]] std::string excerpt(std::string_view text);

/// `unknown WHAT "given"; did you mean "nearest"?`, or the accepted names when none is near.
[[nodiscard]] std::string unknown_name(std::string_view what, std::string_view given,
                                       const std::vector<std::string>& accepted);

/// FNV-1a. Stable across releases and machines, so it may be stored.
[[nodiscard]] std::uint64_t stable_hash(std::string_view bytes);

}  // namespace buoyd
