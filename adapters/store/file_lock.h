#pragma once

#include <filesystem>

namespace buoyd::store {

/// A lock among the processes and threads that use one database, kept in `DATABASE-lock`. The system frees it when
/// its holder dies, so the file is never stale.
class FileLock {
 public:
  /// Each purpose locks a byte of its own.
  enum class Purpose : std::uint8_t { writing, queueing, daemon };

  FileLock(const std::filesystem::path& database, Purpose purpose);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  /// Waits its turn: a holder that comes straight back for more cannot starve another.
  void acquire();
  [[nodiscard]] bool try_acquire();
  void release();

 private:
  bool set(Purpose byte, short type, bool wait) const;

  int descriptor_;
  Purpose purpose_;
};

}  // namespace buoyd::store
