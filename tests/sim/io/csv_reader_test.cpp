#include "sim/io/csv/csv.hpp"

#include "tests/support/catch.hpp"

using namespace zonetwin::sim;
using Cells = std::vector<std::string_view>;

TEST_CASE("a CSV's separator is found despite titles and decimal commas") {
  const std::string text = GENERATE(
      "Oven 3, line 2\nt;u;T\n0,5;1,5;2,5\n1,5;1,5;2,5\n", "t\tu\tT\r0,5\t1,5\t2,5\r1,5\t1,5\t2,5",
      "t, u, T\r\n\"0,5\",\"1,5\",\"2,5\"\r\n\"1,5\", \"1,5\",\"2,5\"",
      "sep=:\nt:u:T\n1,5:1,5:2,5:\n:::\n");
  const Csv csv(text, "log.csv");
  CHECK(csv.rows().back().cells == Cells{"1,5", "1,5", "2,5"});
}

TEST_CASE("columns may be aligned with spaces") {
  CHECK(Csv("  t   u\n 10 2.5 \n", "log.txt").rows()[1].cells == Cells{"10", "2.5"});
}

TEST_CASE("CSV rows keep their lines across quoted line breaks and empty rows") {
  const Csv csv("a,\"b \"\"1\"\"\nc\"\n\n,\n\u00A0x ,,z\n", "log.csv");
  REQUIRE(csv.rows().size() == 2);
  CHECK(csv.rows()[0].cells == Cells{"a", "b \"1\"\nc"});
  CHECK(csv.rows()[1].cells == Cells{"x", "", "z"});
  CHECK(csv.rows()[1].line == 5);
  CHECK(csv.rows()[1].cell(7).empty());
}

TEST_CASE("a CSV quote that never closes is named with its line") {
  CHECK_THROWS_WITH(Csv("a,b\n1,\"2\n3,4\n", "log.csv"), CONTAINS("log.csv:2: a quote opens"));
}
