#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

namespace buoyd {

/// The most that a file which is read as a stream may hold once unpacked.
constexpr std::uint64_t max_streamed_bytes = std::uint64_t{16} << 30U;

/// Gives a text a few hundred kB at a time, so that its size does not matter.
class TextStream {
 public:
  /// A file, plain or gzipped, in any encoding that `decode_text` knows. Throws InputError.
  [[nodiscard]] static TextStream of_file(const std::filesystem::path& path, std::string source);
  /// The bytes must outlive the stream.
  [[nodiscard]] static TextStream of_bytes(std::string_view bytes, std::string source);

  /// The next whole lines, decoded. Only the last block can lack its line end.
  /// Throws InputError for a file that is damaged or past a limit.
  [[nodiscard]] std::string next_block();
  [[nodiscard]] bool at_end() const { return read_all_ && waiting_.empty(); }
  [[nodiscard]] const std::string& source() const { return source_; }

 private:
  /// Appends up to so many bytes, and fewer only at the end.
  using ReadBytes = std::function<void(std::string&, std::size_t)>;
  TextStream(ReadBytes read, std::string source);

  void read_more();
  [[nodiscard]] std::size_t whole_lines() const;

  ReadBytes read_;
  std::string source_;
  std::string waiting_;
  std::string_view byte_order_mark_;  ///< Of UTF-16 or UTF-32, whether or not the file has it. Else empty.
  std::uint64_t bytes_read_ = 0;
  bool read_all_ = false;
};

}  // namespace buoyd
