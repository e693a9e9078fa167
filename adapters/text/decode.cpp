#include "text/decode.h"

#include <algorithm>
#include <cerrno>
#include <memory>

#include <fmt/format.h>
#include <iconv.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {
namespace {

using namespace std::string_view_literals;

/// Undecodable bytes become U+FFFD, so that a parser can name the line that they spoil.
std::string convert(std::string bytes, const char* encoding, std::size_t unit_size) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) throw Error(fmt::format("this system cannot decode {}", encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(handle, &iconv_close);
  std::string text;
  std::string block(std::size_t{1} << 16U, '\0');
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool stuck = iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(block.data(), out);
    if (stuck) {
      text += "\uFFFD";
      const std::size_t skipped = std::min(unit_size, in_left);
      in += skipped;
      in_left -= skipped;
    }
  }
  return text;
}

bool is_ascii(std::string_view bytes) {
  unsigned char all_bits = 0;
  for (const char byte : bytes) all_bits |= static_cast<unsigned char>(byte);
  return all_bits < 0x80;
}

/// ASCII in UTF-16 has a zero in every other byte, from `first`.
bool alternates_zeros(std::string_view bytes, std::size_t first) {
  return bytes.size() >= 4 && bytes[first] == 0 && bytes[first + 2] == 0 && bytes[1 - first] != 0 &&
         bytes[3 - first] != 0;
}

std::string to_utf8(std::string bytes) {
  if (const std::string_view mark = wide_encoding_mark(bytes); !mark.empty()) {
    const std::string encoding = fmt::format("UTF-{}{}", 8 * mark.size(), mark.starts_with('\xff') ? "LE" : "BE");
    return convert(std::move(bytes), encoding.c_str(), mark.size());
  }
  if (is_utf8(bytes)) return bytes;
  const bool marked_utf8 = bytes.starts_with("\uFEFF");
  return convert(std::move(bytes), marked_utf8 ? "UTF-8" : "WINDOWS-1252", 1);
}

void mend_line_ends(std::string& text) {
  for (auto at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    if (text[at + 1] == '\n') continue;
    // CR CR LF is what a text-mode write makes of CR LF.
    text[at] = text.compare(at + 1, 2, "\r\n") == 0 ? ' ' : '\n';
  }
  if (text.ends_with('\x1a')) text.pop_back();
}

}  // namespace

std::string_view wide_encoding_mark(std::string_view bytes) {
  for (const auto mark : {"\xff\xfe\0\0"sv, "\0\0\xfe\xff"sv, "\xff\xfe"sv, "\xfe\xff"sv}) {
    if (bytes.starts_with(mark)) return mark;
  }
  if (alternates_zeros(bytes, 1)) return "\xff\xfe";
  return alternates_zeros(bytes, 0) ? "\xfe\xff" : "";
}

bool is_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return true;
  for (std::size_t i = 0; i < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[i++]);
    if (lead < 0x80) continue;
    if (lead < 0xc2 || lead > 0xf4) return false;
    const std::size_t following = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    char32_t code = lead & (0x3fU >> following);
    for (std::size_t n = 0; n < following; ++n, ++i) {
      if (i == bytes.size() || (static_cast<unsigned char>(bytes[i]) & 0xc0U) != 0x80) return false;
      code = code << 6U | (static_cast<unsigned char>(bytes[i]) & 0x3fU);
    }
    const bool overlong = (following == 2 && code < 0x800) || (following == 3 && code < 0x10000);
    if (overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return false;
  }
  return true;
}

std::string decode_text(std::string bytes) {
  const bool plain = is_ascii(bytes) && !alternates_zeros(bytes, 0) && !alternates_zeros(bytes, 1);
  if (!plain) {
    bytes = replace_all(to_utf8(std::move(bytes)), "\uFEFF", "");
    bytes = replace_all(replace_all(bytes, "\u00A0", " "), "\u2212", "-");
  }
  mend_line_ends(bytes);
  return bytes;
}

bool looks_like_html(std::string_view text) {
  const std::string start = lower(trim(text.substr(0, 1024)));
  return start.starts_with('<') && (contains(start, "<html") || contains(start, "<!doctype html") ||
                                    contains(start, "<body") || contains(start, "<h1") || contains(start, "<title"));
}

std::string decode_padded(std::string_view field) {
  return decode_text(std::string(trim(field.substr(0, field.find('\0')))));
}

void refuse_empty_or_html(std::string_view text, std::string_view source) {
  if (trim(text).empty()) throw InputError(fmt::format("{}: empty", source));
  if (looks_like_html(text)) throw InputError(fmt::format("{}: an HTML page, not data", source));
}

void refuse_too_many_rows(std::string_view text, std::string_view source, std::ptrdiff_t limit) {
  if (std::ssize(text) <= limit) return;
  std::ptrdiff_t rows = 0;
  for (auto end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1)) {
    if (++rows > limit)
      throw InputError(fmt::format("{}:{}: more than the limit of {} rows; split the file", source, rows, limit));
  }
}

}  // namespace buoyd
