#include "base/random.h"
#include "support/basics.h"
#include "text/base64.h"
#include "text/decode.h"
#include "text/numbers.h"

namespace buoyd::test {

using namespace std::string_literals;

TEST_CASE("numbers are printed as printf prints seven digits") {
  Random random(4);
  for (int i = 0; i < 20000; ++i) {
    const double value = std::pow(10, 12 * random.uniform() - 5);
    if (format_number(value) != fmt::format("{:.7g}", value))
      FAIL(fmt::format("{} gives {}", value, format_number(value)));
  }
  for (const double value : {0.0, 1.0, 0.001, 0.01, 0.1, 0.099999999, 0.99999999, 9.9999999, 99999.999, 999999.99,
                             120.0, 10000.0, -2.5, -1.234567e-300})
    CHECK(format_number(value) == fmt::format("{:.7g}", value));
}

TEST_CASE("text in any usual encoding becomes the same UTF-8") {
  CHECK(decode_text(GENERATE("\xef\xbb\xbfn\xc3\xa9\n"s, "\xff\xfen\0\xe9\0\n\0"s, "\xfe\xff\0n\0\xe9\0\n"s,
                             "n\0\xe9\0\n\0"s, "n\xe9\n"s, "n\xe9\r"s)) == "né\n");
}

TEST_CASE("gzip may have several members but may not unpack past its limit") {
  CHECK(gunzip(gzip("ab") + gzip("cd"), "x") == "abcd");
  CHECK_THROWS_WITH(gunzip(gzip(std::string(3 << 20, '0')), "x", 2 << 20), Contains("limit of 2 MB"));
}

TEST_CASE("base64 goes both ways at every padding") {
  CHECK(to_base64("foob") == "Zm9vYg==");
  for (const std::string text : {"", "f", "fo", "foo"}) CHECK(from_base64(to_base64(text)) == text);
  CHECK_FALSE(from_base64("a*b!"));
}

}  // namespace buoyd::test
