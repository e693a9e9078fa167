#include "store/file_lock.h"

#include <cerrno>

#include <fcntl.h>
#include <unistd.h>

#include "store/database.h"

namespace buoyd::store {

FileLock::FileLock(const std::filesystem::path& database, Purpose purpose) : purpose_(purpose) {
  const std::string path = std::filesystem::weakly_canonical(database).string() + "-lock";
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw StoreError(path + ": " + std::generic_category().message(errno) +
                     "; the database's folder must exist and be writable");
  }
}

FileLock::~FileLock() {
  close(descriptor_);
}

bool FileLock::set(Purpose byte, short type, bool wait) const {
  flock range{};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(byte);
  range.l_len = 1;
  while (fcntl(descriptor_, wait ? F_OFD_SETLKW : F_OFD_SETLK, &range) != 0) {
    if (errno != EINTR) return false;
  }
  return true;
}

void FileLock::acquire() {
  const bool acquired = set(Purpose::queueing, F_WRLCK, true) && set(purpose_, F_WRLCK, true);
  set(Purpose::queueing, F_UNLCK, false);
  if (!acquired) throw StoreError("the database cannot be locked; it must be on a local file system");
}

bool FileLock::try_acquire() {
  return set(purpose_, F_WRLCK, false);
}

void FileLock::release() {
  set(purpose_, F_UNLCK, false);
}

}  // namespace buoyd::store
