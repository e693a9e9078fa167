#pragma once

#include <filesystem>
#include <string_view>

namespace buoyd {

/// Bytes in a private temporary file, for libraries that read only from a path. Removed on destruction.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view bytes);
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace buoyd
