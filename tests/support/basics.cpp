#include "support/basics.h"

#include <cstdlib>

namespace buoyd::test {

TempDir::TempDir() {
  std::string name = (fs::temp_directory_path() / "buoyd-test-XXXXXX").string();
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TempDir::write(const std::string& name, std::string_view bytes) const {
  fs::create_directories((path_ / name).parent_path());
  write_file(path_ / name, bytes);
  return *this / name;
}

std::vector<CsvRow> csv_rows(std::string_view text) {
  const auto lines = split(trim(text), '\n');
  const auto names = split(lines.front(), ',');
  std::vector<CsvRow> rows;
  for (std::size_t line = 1; line < lines.size(); ++line) {
    const auto cells = split(lines[line], ',');
    CsvRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < std::min(names.size(), cells.size()); ++i) row[std::string(names[i])] = cells[i];
  }
  return rows;
}

std::string real(const std::string& relative) {
  return BUOYD_REAL_DATA "/" + relative;
}

}  // namespace buoyd::test
