#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/errors.h"
#include "base/time.h"

struct sqlite3;
struct sqlite3_stmt;

namespace buoyd::store {

struct StoreError : Error {
  using Error::Error;
};

using Blob = std::span<const std::byte>;

class Database;

/// A running statement. Bound text and blobs are copied.
class Query {
 public:
  Query(Database& database, sqlite3_stmt* statement) : database_(&database), statement_(statement) {}
  Query(Query&& other) noexcept;
  Query& operator=(Query&&) = delete;
  ~Query();

  /// Binds the next parameter.
  Query& bind(std::int64_t value);
  Query& bind(int value) { return bind(std::int64_t{value}); }
  Query& bind(double value);
  Query& bind(std::string_view value);
  Query& bind(Blob value);
  Query& bind(Time value) { return bind(unix_seconds(value)); }
  Query& bind(Period value) { return bind(value.from).bind(value.to); }
  Query& bind(std::nullopt_t);
  template <class Value>
  Query& bind(const std::optional<Value>& value) {
    return value ? bind(*value) : bind(std::nullopt);
  }

  /// Steps to the next row; false when there is none.
  bool next();

  /// Each of these reads the row's next column.
  std::int64_t integer();
  double real();
  std::string text();
  Blob blob();
  Time time() { return from_unix(integer()); }
  std::optional<std::int64_t> maybe_integer();
  std::optional<double> maybe_real();
  std::optional<Time> maybe_time();

 private:
  bool skip_null();

  Database* database_;
  sqlite3_stmt* statement_;
  int parameter_ = 0;
  int column_ = 0;
};

class FileLock;
struct MeasurementChanges;

/// One connection, for one thread at a time.
class Database {
 public:
  /// `read` migrates an earlier release's file first; `read_as_is` refuses it.
  enum class Access : std::uint8_t { read, read_as_is, write };

  /// For writing, creates and migrates the file. A foreign or newer file is refused untouched.
  Database(std::filesystem::path path, Access access);
  ~Database();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  /// Statements are prepared once, so the same SQL must not be running twice at a time.
  template <class... Parameters>
  Query query(const std::string& sql, const Parameters&... parameters) {
    Query running(*this, prepare(sql));
    (running.bind(parameters), ...);
    return running;
  }

  /// Returns the number of rows changed.
  template <class... Parameters>
  std::int64_t execute(const std::string& sql, const Parameters&... parameters) {
    query(sql, parameters...).next();
    return changes();
  }

  /// The first column of the first row, or nothing.
  template <class... Parameters>
  std::optional<std::int64_t> integer(const std::string& sql, const Parameters&... parameters) {
    Query running = query(sql, parameters...);
    return running.next() ? running.maybe_integer() : std::nullopt;
  }

  template <class... Parameters>
  std::optional<Time> time(const std::string& sql, const Parameters&... parameters) {
    const auto seconds = integer(sql, parameters...);
    return seconds ? std::optional{from_unix(*seconds)} : std::nullopt;
  }

  void execute_script(const std::string& sql);
  [[nodiscard]] std::int64_t last_id() const;
  /// Since this connection was opened.
  [[nodiscard]] std::int64_t rows_written() const;
  /// Differs from its last value whenever another connection has committed in between.
  [[nodiscard]] std::int64_t data_version() { return integer("PRAGMA data_version").value(); }
  /// What an Overlay shows on top of the stored rows, or null.
  [[nodiscard]] const MeasurementChanges* unwritten() const { return unwritten_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[noreturn]] void fail() const;

 private:
  friend class Transaction;
  friend class Snapshot;
  friend class Overlay;

  void open(Access access);
  void close();
  sqlite3_stmt* prepare(const std::string& sql);
  [[nodiscard]] std::int64_t changes() const;

  std::filesystem::path path_;
  sqlite3* connection_ = nullptr;
  std::unique_ptr<FileLock> writer_lock_;
  std::unordered_map<std::string, sqlite3_stmt*> statements_;
  bool synchronous_ = true;
  const MeasurementChanges* unwritten_ = nullptr;
};

/// Rolls back unless committed. Only one is open at a time across all processes, checkpoints included: SQLite before
/// 3.51.3 can corrupt a WAL file that two connections write and checkpoint at once.
class Transaction {
 public:
  /// `relaxed` skips the wait for the disk, for what a power cut may take without harm.
  enum class Durability : std::uint8_t { full, relaxed };

  explicit Transaction(Database& database, Durability durability = Durability::full);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  Database& database_;
};

/// Makes the relaxed transactions before it durable.
void flush_to_disk(Database& database);

/// Several reads that see one state of the database. Keep it short, or the WAL grows.
class Snapshot {
 public:
  explicit Snapshot(Database& database);
  ~Snapshot();
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;

 private:
  Database& database_;
};

/// For a program with one connection. `decide` reads without keeping other writers waiting, and `write` takes its
/// result in a relaxed transaction. If another program wrote in between, `decide` runs again inside that transaction.
template <class Decide, class Write>
auto decide_then_write(Database& database, const Decide& decide, const Write& write) {
  const std::int64_t version = database.data_version();
  auto decision = [&] {
    const Snapshot snapshot(database);
    return decide();
  }();
  Transaction transaction(database, Transaction::Durability::relaxed);
  if (database.data_version() != version) decision = decide();
  write(decision);
  transaction.commit();
  return decision;
}

}  // namespace buoyd::store
