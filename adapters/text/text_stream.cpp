#include "text/text_stream.h"

#include <algorithm>
#include <cerrno>
#include <memory>

#include <fmt/format.h>
#include <zlib.h>

#include "base/errors.h"
#include "text/decode.h"

namespace buoyd {
namespace {

constexpr std::size_t streamed_block_bytes = std::size_t{256} << 10U;
constexpr std::size_t longest_streamed_line = std::size_t{4} << 20U;

void refuse_if_too_long(std::uint64_t bytes, std::string_view source) {
  if (bytes > max_streamed_bytes)
    throw InputError(fmt::format("{}: larger than the limit of {} GB; split it", source, max_streamed_bytes >> 30U));
}

/// A character of ASCII in the encoding that opens with this mark.
std::string encoded_like(std::string_view mark, char character) {
  std::string unit(std::max<std::size_t>(mark.size(), 1), '\0');
  (mark.starts_with('\xff') ? unit.front() : unit.back()) = character;
  return unit;
}

}  // namespace

TextStream TextStream::of_file(const std::filesystem::path& path, std::string source) {
  gzFile opened = gzopen(path.c_str(), "rbe");
  if (opened == nullptr) throw InputError(fmt::format("{}: {}", source, std::generic_category().message(errno)));
  const std::shared_ptr<gzFile_s> file(opened, &gzclose);
  gzbuffer(opened, 1U << 16U);
  std::error_code not_regular;
  if (const auto size = std::filesystem::file_size(path, not_regular); !not_regular) refuse_if_too_long(size, source);
  const auto read = [file, source](std::string& bytes, std::size_t count) {
    const std::size_t before = bytes.size();
    bytes.resize(before + count);
    const int got = gzread(file.get(), bytes.data() + before, static_cast<unsigned>(count));
    int error = Z_OK;
    gzerror(file.get(), &error);
    if (error == Z_ERRNO) throw InputError(fmt::format("{}: {}", source, std::generic_category().message(errno)));
    if (got < 0 || error != Z_OK) throw InputError(source + ": the gzip data is damaged or cut short");
    bytes.resize(before + static_cast<std::size_t>(got));
  };
  return {read, std::move(source)};
}

TextStream TextStream::of_bytes(std::string_view bytes, std::string source) {
  const auto read = [bytes](std::string& into, std::size_t count) mutable {
    into += bytes.substr(0, count);
    bytes.remove_prefix(std::min(count, bytes.size()));
  };
  return {read, std::move(source)};
}

TextStream::TextStream(ReadBytes read, std::string source) : read_(std::move(read)), source_(std::move(source)) {
  read_more();
  byte_order_mark_ = wide_encoding_mark(waiting_);
}

void TextStream::read_more() {
  const std::size_t before = waiting_.size();
  read_(waiting_, streamed_block_bytes);
  read_all_ = waiting_.size() < before + streamed_block_bytes;
  bytes_read_ += waiting_.size() - before;
  refuse_if_too_long(bytes_read_, source_);
}

/// How many of the waiting bytes are whole lines.
std::size_t TextStream::whole_lines() const {
  if (read_all_) return waiting_.size();
  for (const char line_end : {'\n', '\r'}) {
    const std::string unit = encoded_like(byte_order_mark_, line_end);
    // A CR at the very end may be the start of CR LF, or of CR CR LF.
    const std::size_t spared = (line_end == '\r' ? 3 : 1) * unit.size();
    std::size_t at = waiting_.size() < spared ? std::string::npos : waiting_.rfind(unit, waiting_.size() - spared);
    while (at != std::string::npos && at % unit.size() != 0) at = waiting_.rfind(unit, at - 1);
    if (at != std::string::npos) return at + unit.size();
  }
  return 0;
}

std::string TextStream::next_block() {
  std::size_t length = whole_lines();
  while (length == 0 && !read_all_) {
    if (waiting_.size() > longest_streamed_line)
      throw InputError(
          fmt::format("{}: a line is longer than the limit of {} MB", source_, longest_streamed_line >> 20U));
    read_more();
    length = whole_lines();
  }
  std::string block(byte_order_mark_);
  block.append(waiting_, 0, length);
  waiting_.erase(0, length);
  if (!read_all_) read_more();
  return decode_text(std::move(block));
}

}  // namespace buoyd
