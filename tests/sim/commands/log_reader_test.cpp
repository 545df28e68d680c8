#include "sim/commands/fit/log/log_reader.hpp"

#include <fmt/core.h>

#include <cmath>
#include <functional>

#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "tests/support/catch.hpp"

using namespace zonetwin::sim;
using Strings = std::vector<std::string>;

namespace {

// `head`, and then 20 rows in which {0} is the row's number and {1} is 40 more.
std::string table(std::string head, const std::string& row) {
  for (int i = 0; i < 20; ++i) head += "\n" + fmt::format(fmt::runtime(row), i, 40 + i);
  return head + "\n";
}

Log read(const std::string& text, const LogOptions& options = {}) {
  return read_log(Csv(text, "log.csv"), options);
}

std::string with(std::string text, const std::string& old, const std::string& other) {
  return text.replace(text.find(old), old.size(), other);
}

const std::string plain = table("time,output,temp", "{0},50,{1}.5");

}  // namespace

TEST_CASE("a log reads the same however it was saved") {
  const std::string text = GENERATE(
      std::string(plain),
      table("Ofen 3;Linie 2\nZone;1;2\n\nZEIT;STELLGRAD;ISTWERT", "{0};50,0;{1},5"),
      table("t\ty\tT\ns\t%\t°C", "{0}\t50 %\t{1},5 °C\n\t\t"),
      table("Time [ms],OP,PV,SP", "\"{0},000.0\",50,{1}.5,200"),
      table("Date,Time,Q,T", "3/4/24,12:00:{0:02} AM,50,{1}.5") + "Mean,,50,50\n",
      table("Timestamp;Q;T", "04.03.2024 08:15:{0:02},250;50;{1},5"),
      table("Stamp,Q,T", "2024-03-04T08:15:{0:02}+01:00,5e1,+{1}.5"),
      table("Stamp,Q,T", "\"Mon, Mar 4, 2024 8:15:{0:02} PM\",50,{1}.5"),
      table("Stamp,Q,T", "202403040815{0:02},50,{1}.5"),
      table("epoch,Q,T", "17095401{0:02}000,50,{1}.5"), table("time,Q,T", "07:{0:02}.0,50,{1}.5"),
      table("# time,Q,T", "{0},50,{1}.5\n# time,Q,T"));
  INFO(text);
  const auto recording = read(text).recording;
  REQUIRE(recording.time_s.size() == 20);
  REQUIRE(recording.zones.size() == 1);
  CHECK(recording.time_s[19] == 19);
  CHECK(recording.zones[0].output[7] == 0.5);
  CHECK(recording.zones[0].temperature_c[7] == 47.5);
}

TEST_CASE("numbers and timestamps are read in their usual spellings") {
  CHECK(parse_number("−1.234,5")->value == -1234.5);
  CHECK(parse_number("1'234.5")->value == 1234.5);
  CHECK(parse_number("1,234")->resolved('.') == 1234);
  CHECK(parse_number("1,234")->resolved(',') == 1.234);
  for (const char* text : {"", "nan", "1e999", "4.3.2024", "2024-03-04", "12:30", "1,2,3"}) {
    CHECK_FALSE(parse_number(text));
  }
  // 2024-03-04 is day 19786 of the Unix epoch.
  for (const char* text : {"2024/3/4", "4. März 2024", "04-MAR-24", "20240304", "4.3.24 0:00"}) {
    CHECK(parse_timestamp(text)->day(DateOrder::day_first) == 19786);
  }
  CHECK(parse_timestamp("1:30:00 pm -02:00")->clock_s == 15.5 * 3600);
  CHECK(parse_timestamp("T#1h2m3s500ms")->clock_s == 3723.5);
  CHECK(parse_timestamp("LTIME#1D_1.5S")->clock_s == 86401.5);
}

TEST_CASE("a log may cross midnight, whichever way round day and month are") {
  const auto [before, after] = GENERATE(Catch::Generators::table<std::string, std::string>(
      {{"01/02/2024", "02/02/2024"}, {"01/02/2024", "01/03/2024"}, {"", ""}}));
  const std::string text = table("time,Q,T", before + " 23:59:{1},50,20") + after + " 0:00:01,5,20";
  CHECK(read(text).recording.duration_s() == 21);
}

TEST_CASE("units are taken from a log's names, or from the options") {
  const auto first = [](const Log& log) { return log.recording.zones[0].temperature_c[0]; };
  CHECK(first(read(table("time,Q,T (°F)", "{0},50,212"))) == Approx(100));
  CHECK(first(read(table("time,Q,T（°F）", "{0},50,212"))) == Approx(100));
  CHECK(first(read(table("time,Q,T [K]", "{0},50,373.15"))) == Approx(100));
  CHECK(first(read(table("time,Q,T (type K)", "{0},50,100"))) == 100);
  const Log raw = read(table("time (min),Q,T", "-{0},255,2{0:03}"),
                       {.temperature_unit = "0.1C", .output_full = 255});
  CHECK(first(raw) == Approx(201.9));  // the newest row came first
  CHECK(raw.recording.duration_s() == 19 * 60);
  CHECK(raw.recording.zones[0].output[0] == 1);
}

TEST_CASE("columns are paired by what their names share") {
  const auto pairs = [](const std::string& names, const LogOptions& options = {}) {
    const Log log = read(table("Time," + names, "{0},10,20,30,40"), options);
    std::string text;
    for (std::size_t i = 0; i < log.output_names.size(); ++i) {
      text += log.output_names[i] + ">" + log.temperature_names[i] + " ";
    }
    return text;
  };
  CHECK(pairs("T2,T1,H1,H2") == "H1>T1 H2>T2 ");
  CHECK(pairs("Q1,T1,T2,Set Point 1 (degC)") == "Q1>T1 none>T2 ");
  CHECK(pairs("Q1,Q2,T2,Tsp") == "Q2>T2 ");
  CHECK(pairs("Feed temp,DieTemp,DieOut,Feed out") == "Feed out>Feed temp DieOut>DieTemp ");
  CHECK(pairs("Heater 1 temp,Heater 1,Heater 1 current,Room °C") == "Heater 1>Heater 1 temp ");
  CHECK(pairs("a,b (%),c,d", {.outputs = {"none", "B"}, .temperatures = {"5", "a"}}) ==
        "none>d b (%)>a ");
}

TEST_CASE("broken-sensor values are left out and counted") {
  const std::string bad = GENERATE("9999", "3276.7", "-999", "850", "0", "Bad", "#N/A", "");
  const Log log = read(with(with(with(plain, "40.5", bad), "47.5", bad), "48.5", bad));
  const std::vector<double>& readings = log.recording.zones[0].temperature_c;
  for (int row = 0; row < 20; ++row) {
    CHECK(std::isnan(readings[row]) == (row == 0 || row == 7 || row == 8));
  }
  CHECK_THAT(log.notes.at(0), CONTAINS("3 of 20 readings"));
}

TEST_CASE("a reading of 0 is a broken sensor only where no other comes near it") {
  CHECK(read(with(table("time,Q,T", "{0}00,50,18.{1}"), "18.47", "0")).notes.size() == 1);
  CHECK(read(table("time,Q,T", "{0},50,{0}")).notes.empty());
}

TEST_CASE("a log that cannot be read for certain is refused with the cause") {
  const auto [text, cause] = GENERATE(Catch::Generators::table<std::string, std::string>({
      {"time,output,temp\n", "no rows of numbers"},
      {table("time,a,b", "{0},1,2"), "choose with --temperature"},
      {table("time,Q1,Q2,Temp", "{0},5,5,20"), "each temperature's output"},
      {table("time,Q,T,T", "{0},5,20,20"), "columns 3 and 4 are both called"},
      {with(plain, "\n7,", "\n3,"), "log.csv:9: the time \"3\" is out of order"},
      {with(with(plain, "\n0,", "\n#REF!,"), "\n5,", "\n,"), "log.csv:2: the time \"#REF!\""},
      {with(plain, "\n19,", "\n9999999,"), "limit of 14 days"},
      {with(plain, "\n7,50", "\n7,250"), "log.csv:9: \"output\" is 250"},
      {table("time,Q,T", "{0},Off,20\n{0}.5,Heat,20"), "\"Heat\", which may mean on or off"},
      {table("time,Q,T", "{0},0.5,20"), "--output-full 1"},
      {table("time,Q,T", "{0},50,20,5"), "decimal commas"},
      {table("time;Q;T", "{0};50;20,125"), "--decimal comma"},
      {table("time,Q,T", "{0},50,3276.7"), "that a sensor can give"},
      {table("time,Q,T", "8:{0:02},50,20"), "--time-unit s or min"},
      {table("time,Q,T", "4.3.2024 8:15,50,20"), "the seconds are lost"},
      {table("time,Q,T", "31.2.2024 8:15:{0:02},50,20"), "no such date"},
  }));
  CHECK_THROWS_WITH(read(text), CONTAINS(cause));
}

TEST_CASE("a second log is matched to the first one's zones") {
  const Log first =
      read(table("time,Q1,Q2,T1,T2", "{0},5,5,20,20"), {.temperatures = {"T2", "T1"}});
  const auto match = [&](const std::string& head, const std::string& row) {
    return read_matching_log(Csv(table(head, row), "b.csv"), {}, first).temperature_names;
  };
  CHECK(match("sec,t1 (°C),t2 (°C),q1,q2", "{0},20,20,5,5") == Strings{"t2 (°C)", "t1 (°C)"});
  CHECK_THROWS_WITH(match("time,Q1,T1", "{0},5,20"), CONTAINS("needs the 2 zones"));
}
