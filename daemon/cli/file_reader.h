#pragma once

#include <deque>
#include <future>
#include <mutex>

#include "cli/progress.h"
#include "formats/file_reading.h"

namespace buoyd {

/// Takes a command through its files, and tells the user what had to be left out.
class FileReader {
 public:
  FileReader(ReadingPlan plan, std::string label);

  /// `receive` is called with each batch and its reading's index, from up to `threads` threads at once. With one
  /// thread they come in order. A file that cannot be read is named, and the others go on.
  void read_all(std::size_t threads, const std::function<void(std::size_t, Batch)>& receive);

  [[nodiscard]] std::size_t size() const { return plan_.readings.size(); }
  [[nodiscard]] const SkippedRows& problems() const { return problems_; }
  /// Whether every named file could be read.
  [[nodiscard]] bool complete() const { return complete_; }
  /// Whether the files were all servers' replies that rightly hold no rows.
  [[nodiscard]] bool only_empty_replies() const { return complete_ && empty_replies_ == size() && size() > 0; }

 private:
  void read_one(std::size_t index, const std::function<void(std::size_t, Batch)>& receive);
  void report(const Batch& batch);

  ReadingPlan plan_;
  std::mutex mutex_;
  Progress progress_;
  SkippedRows problems_;
  std::size_t finished_ = 0;
  std::size_t empty_replies_ = 0;
  bool complete_;
};

}  // namespace buoyd
