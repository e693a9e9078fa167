#include "sources/folder/files.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <unistd.h>

#include "base/strings.h"

namespace buoyd::folder {

bool is_being_written(const std::filesystem::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return false;
  // A writer that comes just now would raise SIGIO, which kills; SIGURG is ignored.
  fcntl(descriptor, F_SETSIG, SIGURG);
  const bool refused = fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
  close(descriptor);
  return refused;
}

bool is_temporary(const std::filesystem::path& file) {
  const std::string name = lower(file.filename().string());
  const std::array endings{".tmp", ".part", ".partial", ".filepart", "~"};
  return name.starts_with('.') ||
         std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

}  // namespace buoyd::folder
