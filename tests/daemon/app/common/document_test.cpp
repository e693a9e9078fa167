#include "app/common/document.h"

#include "app/common/record_table.h"
#include "support/basics.h"

namespace buoyd::test {

TEST_CASE("people see rounded cells and titled tables, and programs see every column") {
  const Table shown{"a",
                    "Shown",
                    {{"sea.hm0_m", "Hm0", 1}, {"id", ""}, {"ok", "Ok"}},
                    Json::parse(R"([{"sea":{"hm0_m":-0.04},"id":"=1","ok":true},{"id":"b,c"}])")};
  const Table hidden{"b", "", {{"n", "N"}}, Json::parse(R"([{"n":7}])")};
  const Document document{{}, {"Summary."}, {shown, hidden}, {"Note."}};
  CHECK(render(document, OutputFormat::table) == "Summary.\n\nShown\n  Hm0   Ok\n  0.0  yes\n    -    -\n\nNote.\n");
  CHECK(render(document, OutputFormat::csv) == "sea_hm0_m,id,ok\n-0.04,'=1,true\n,\"b,c\",\n");
  CHECK(render(document, OutputFormat::csv, "b") == "n\n7\n");
  CHECK_THROWS_AS(render(document, OutputFormat::csv, "c"), UsageError);
}

TEST_CASE("a missing value is written as empty or null or a dash, and never as zero") {
  const auto written = [](OutputFormat format) {
    std::string text;
    RecordWriter writer(format, {Quantity::hm0_m}, {}, [&](std::string_view part) { text += part; });
    writer.write(at("2024-01-01"), {});
    writer.finish();
    return text;
  };
  CHECK(written(OutputFormat::csv) == "time,hm0_m\n2024-01-01T00:00:00Z,\n");
  CHECK(Json::parse(written(OutputFormat::json))[0].at("hm0_m").is_null());
  CHECK(written(OutputFormat::table).ends_with(" -\n"));
}

}  // namespace buoyd::test
