#pragma once

#include <filesystem>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "base/time.h"
#include "text/bytes.h"
#include "text/json.h"

namespace buoyd::test {

namespace fs = std::filesystem;
using Catch::Contains;

inline Time at(std::string_view text) {
  return parse_time(text).value();
}

inline Approx near(double value, double margin) {
  return Approx(value).epsilon(0).margin(margin);
}
inline Approx within(double value, double share) {
  return near(value, std::abs(value) * share);
}

/// A folder that goes when the test ends.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  [[nodiscard]] std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  [[nodiscard]] std::string path() const { return path_.string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  fs::path path_;
};

using CsvRow = std::map<std::string, std::string>;
/// For output without quoted cells.
std::vector<CsvRow> csv_rows(std::string_view text);

/// A path below the folder of real data.
std::string real(const std::string& relative);

}  // namespace buoyd::test

#define NEEDS_REAL_DATA()                                                               \
  if (!std::filesystem::exists(buoyd::test::real("expected"))) {                        \
    std::cout << "SKIPPED: there is no real data at " << buoyd::test::real("") << "\n"; \
    return;                                                                             \
  }

template <>
struct Catch::StringMaker<buoyd::Time> {
  static std::string convert(buoyd::Time time) { return buoyd::format_time(time); }
};

template <>
struct Catch::StringMaker<buoyd::Json> {
  static std::string convert(const buoyd::Json& json) { return buoyd::dump(json); }
};
