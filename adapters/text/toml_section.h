#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/time.h"

namespace buoyd {

/// A UsageError that already names its file and line.
struct ConfigError : UsageError {
  using UsageError::UsageError;
};

/// One table of a TOML file. Keys are matched in any letter case, and every complaint is a ConfigError.
class TomlSection {
 public:
  /// The top of the file.
  TomlSection(const std::string& text, const std::filesystem::path& file);

  /// Refuses any other key, and suggests the nearest. `name*` also allows `name_file` and `name_env`.
  void allow(const std::vector<std::string>& keys) const;

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] bool has_table(std::string_view key) const;
  /// In lower case.
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  [[nodiscard]] std::string required_text(std::string_view key) const;
  /// The key's own text, or that of the file or environment variable named by `KEY_file` or `KEY_env`.
  /// A list comes back with a line for each item.
  [[nodiscard]] std::optional<std::string> secret(const std::string& key) const;
  /// A lone string counts as a list of one.
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  [[nodiscard]] std::optional<double> number(std::string_view key, double lowest, double highest) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
  [[nodiscard]] std::optional<Duration> duration(std::string_view key, Duration shortest = 1s) const;
  /// Relative to the config file's folder.
  [[nodiscard]] std::optional<std::filesystem::path> path(std::string_view key) const;

  [[nodiscard]] std::optional<TomlSection> table(std::string_view key) const;
  /// Each `[[key]]`.
  [[nodiscard]] std::vector<TomlSection> tables(std::string_view key) const;

  /// At the key's line, or the section's if it has no such key.
  [[noreturn]] void fail(std::string_view key, std::string_view message) const;

  /// Calls `work`, and gives any complaint of its the key's line.
  template <class Work>
  auto at(std::string_view key, Work work) const {
    try {
      return work();
    } catch (const ConfigError&) {
      throw;
    } catch (const Error& error) {
      fail(key, error.what());
    }
  }

 private:
  struct Location;
  explicit TomlSection(std::shared_ptr<const Location> location) : location_(std::move(location)) {}

  std::shared_ptr<const Location> location_;
};

}  // namespace buoyd
