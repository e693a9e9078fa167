#pragma once

#include <string>
#include <string_view>

namespace buoyd {

/// The one place where text comes in. Gives valid UTF-8 with `\n` or `\r\n` line ends and no byte-order mark, from
/// UTF-8, UTF-16 or UTF-32 with or without a mark, or Windows-1252 where the bytes are not UTF-8.
/// No-break spaces become spaces and typographic minus signs hyphens.
[[nodiscard]] std::string decode_text(std::string bytes);

/// The same for a field of a binary file, which is padded with spaces or zeros.
[[nodiscard]] std::string decode_padded(std::string_view field);

/// The byte-order mark of a text in UTF-16 or UTF-32, whether or not it opens with one. Empty for any other text.
[[nodiscard]] std::string_view wide_encoding_mark(std::string_view bytes);

[[nodiscard]] bool is_utf8(std::string_view bytes);

/// Servers answer with a web page when they are down, or when a proxy or a block gets in the way.
[[nodiscard]] bool looks_like_html(std::string_view text);

/// Throws an InputError for an empty file or a web page.
void refuse_empty_or_html(std::string_view text, std::string_view source);

/// Throws an InputError for a table of more lines than `limit`, before any memory is spent on its rows.
void refuse_too_many_rows(std::string_view text, std::string_view source, std::ptrdiff_t limit = 2'000'000);

}  // namespace buoyd
