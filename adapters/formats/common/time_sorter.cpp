#include "formats/common/time_sorter.h"

#include <utility>
#include <algorithm>
#include <cerrno>
#include <queue>

#include <boost/sort/flat_stable_sort/flat_stable_sort.hpp>
#include <unistd.h>

#include "base/errors.h"
#include "formats/common/packed_values.h"
#include "formats/common/scratch_file.h"

namespace buoyd {
namespace {

constexpr std::size_t longest_sorted_row = 1024;
constexpr std::size_t largest_sorted_block = std::size_t{128} << 10U;
/// In the file, each row follows its key and its size.
constexpr std::size_t sorted_row_head = sizeof(TimeSorter::Key) + sizeof(std::uint16_t);

Error sorting_failure() {
  return Error{"cannot use the temporary file for a long table: " + std::generic_category().message(errno) +
               "; set TMPDIR to a folder with free space"};
}

/// It loses its name at once, so nothing is left behind however the process ends.
std::shared_ptr<std::FILE> nameless_file() {
  const ScratchFile named("");
  std::FILE* file = std::fopen(named.path().c_str(), "r+be");
  if (file == nullptr) throw sorting_failure();
  return {file, &std::fclose};
}

}  // namespace

class TimeSorter::RunReader {
 public:
  RunReader(std::FILE* file, Run run, std::size_t block_bytes)
      : descriptor_(fileno(file)), unread_(run), block_bytes_(block_bytes) {}

  /// Moves to the next row; false at the end.
  bool next() {
    if (block_.size() - used_ < sorted_row_head + longest_sorted_row && unread_.begin < unread_.end) read_block();
    if (used_ == block_.size()) return false;
    std::string_view head = std::string_view(block_).substr(used_);
    key_ = unpack<Key>(head);
    size_ = unpack<std::uint16_t>(head);
    used_ += sorted_row_head + size_;
    return true;
  }

  [[nodiscard]] Key key() const { return key_; }
  [[nodiscard]] std::string_view row() const { return {block_.data() + used_ - size_, size_}; }

 private:
  void read_block() {
    block_.erase(0, std::exchange(used_, 0));
    const std::size_t kept = block_.size();
    const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(block_bytes_, unread_.end - unread_.begin));
    block_.resize(kept + count);
    const ssize_t got = pread(descriptor_, block_.data() + kept, count, static_cast<off_t>(unread_.begin));
    if (got != static_cast<ssize_t>(count)) throw sorting_failure();
    unread_.begin += count;
  }

  int descriptor_;
  Run unread_;
  std::size_t block_bytes_;
  std::string block_;
  std::size_t used_ = 0;
  Key key_;
  std::uint16_t size_ = 0;
};

void TimeSorter::add(Key key, std::string_view row) {
  if (rows_.size() + entries_.size() * sizeof(Entry) >= memory_bytes_) spill();
  // Pages that are never touched cost nothing, and growing would hold two copies.
  if (entries_.empty()) {
    entries_.reserve(memory_bytes_ / sizeof(Entry) + 1);
    rows_.reserve(memory_bytes_ + longest_sorted_row);
  }
  entries_.push_back({key, static_cast<std::uint32_t>(rows_.size()), static_cast<std::uint32_t>(row.size())});
  rows_ += row;
}

void TimeSorter::sort_entries() {
  if (std::ranges::is_sorted(entries_, {}, &Entry::key)) return;
  // Quicker than std::stable_sort on rows that come in ordered runs, and it needs no second copy.
  boost::sort::flat_stable_sort(entries_.begin(), entries_.end(),
                                [](const Entry& a, const Entry& b) { return a.key < b.key; });
}

void TimeSorter::spill() {
  if (entries_.empty()) return;
  sort_entries();
  if (!file_) file_ = nameless_file();
  std::string block;
  for (const Entry& entry : entries_) {
    pack(block, entry.key);
    pack(block, static_cast<std::uint16_t>(entry.size));
    block.append(rows_, entry.offset, entry.size);
    if (block.size() < largest_sorted_block && &entry != &entries_.back()) continue;
    if (std::fwrite(block.data(), block.size(), 1, file_.get()) != 1 || std::fflush(file_.get()) != 0)
      throw sorting_failure();
    block.clear();
  }
  // Rows that were in order all along make one run.
  const std::uint64_t end = runs_.empty() ? 0 : runs_.back().end;
  if (runs_.empty() || entries_.front().key < last_spilled_) runs_.push_back({end, end});
  runs_.back().end += rows_.size() + entries_.size() * sorted_row_head;
  last_spilled_ = entries_.back().key;
  entries_.clear();
  rows_.clear();
}

void TimeSorter::merge_runs(const std::function<void(Key, std::string_view)>& take) {
  const std::size_t block_bytes =
      std::clamp(memory_bytes_ / runs_.size(), 4 * longest_sorted_row, largest_sorted_block);
  std::vector<RunReader> readers;
  // The earlier run wins a tie.
  using Head = std::pair<Key, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  for (const Run& run : runs_) {
    if (readers.emplace_back(file_.get(), run, block_bytes).next())
      heads.emplace(readers.back().key(), readers.size() - 1);
  }
  while (!heads.empty()) {
    const std::size_t index = heads.top().second;
    heads.pop();
    RunReader& reader = readers[index];
    bool more = true;
    while (more && (heads.empty() || Head{reader.key(), index} < heads.top())) {
      take(reader.key(), reader.row());
      more = reader.next();
    }
    if (more) heads.emplace(reader.key(), index);
  }
}

void TimeSorter::drain(const std::function<void(Key, std::string_view)>& take) {
  TimeSorter full = std::exchange(*this, TimeSorter(memory_bytes_));
  if (full.file_) {
    full.spill();
    full.entries_.shrink_to_fit();
    full.rows_.shrink_to_fit();
    return full.merge_runs(take);
  }
  full.sort_entries();
  for (const Entry& entry : full.entries_)
    take(entry.key, std::string_view(full.rows_).substr(entry.offset, entry.size));
}

}  // namespace buoyd
