#include "support/model_samples.h"

namespace buoyd::test {
namespace {

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  all.reserve(text.size() * times);
  while (times-- > 0) all += text;
  return all;
}

/// Sanitizers reserve terabytes of address space, so they run without the cap.
Result within_memory_cap(const Words& arguments) {
#ifdef BUOYD_SANITIZED
  return buoyd(arguments);
#else
  return run(Words{"prlimit", "--data=400000000"} + buoyd_with(arguments));
#endif
}

}  // namespace

TEST_CASE("a file past a limit is refused by name within 400 MB of memory") {
  const std::string json = R"({"predictions": )";
  const std::map<std::string, std::function<std::string()>> files{
      {"256 MB", [] { return gzip(met_header) + repeated(gzip(std::string(std::size_t{1} << 20U, '\n')), 300); }},
      {"line is longer", [] { return met_header + std::string(std::size_t{2} << 20U, '1'); }},
      {"2000000 rows", [] { return met_header + repeated("1\n", 2'000'001); }},
      {"100000 bad rows", [] { return "time,hs\n" + repeated("1,1\n", 101'000); }},
      {"limit of 4 MB", [] { return "time,hs\n2024-01-01,1\n" + std::string(std::size_t{5} << 20U, '1'); }},
      {"4096 columns", [] { return "time,hs\n" + repeated("2024-01-01,1\n", 2000) + repeated("1,", 5000); }},
      {"64 levels", [&] { return json + repeated("[", 100'000); }},
      {"2000000 values", [&] { return json + "[" + repeated("{},", 1'000'001); }},
      {"500 keys", [&] { return json + "{" + repeated(R"("a":1,)", 501); }}};
  const TempDir dir;
  for (const auto& [limit, make] : files) {
    const Result result = within_memory_cap({"params", dir.write("big", make())});
    CHECK(result.status == 1);
    CHECK_THAT(result.err, Contains(dir / "big") && Contains(limit));
  }
}

TEST_CASE("a small NetCDF file that claims millions of times is refused within 400 MB of memory") {
  const TempDir dir;
  const std::string file = netcdf_from(dir, "big.nc", R"(netcdf big {
    dimensions: time = 30000000; frequency = 2;
    variables: int time(time); float frequency(frequency); float spectral_wave_density(time, frequency);
    data: frequency = 0.1, 0.2; })",
                                       "nc4");
  CHECK_THAT(within_memory_cap({"params", file}).err, Contains(file) && Contains("limit of 10000000 times"));
}

TEST_CASE("a config past a limit is refused within 400 MB of memory") {
  const TempDir dir;
  const auto [text, limit] =
      GENERATE(table<std::string, std::string>({{repeated("#\n", 3'000'000), "limit of 4 MB"},
                                                {repeated("a.", 100'000) + "a = 1", "limit of 64"},
                                                {"a = " + repeated("[", 100'000), "depth of 256"}}));
  const Result result = within_memory_cap({"check", "--config", dir.write("buoyd.toml", text)});
  CHECK(result.status == 2);
  CHECK_THAT(result.err, Contains("buoyd.toml") && Contains(limit));
}

}  // namespace buoyd::test
