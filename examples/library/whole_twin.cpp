// The whole twin: heat up, read a zone over Modbus, and break a sensor on a copy.
#include <cstdio>

#include "sim/simulation.hpp"

using zonetwin::sim::Simulation;

int main() try {
  Simulation twin = Simulation::from_text(R"({"devices": [{"name": "oven", "model": "fp1600"}]})");
  const Simulation::Verdict verdict = twin.play(R"([
    {"set": {"oven/zone/1/SET": 2000, "oven/zone/1/MOD": 2, "oven/ENA": 1}},
    {"wait": "20min"},
    {"hold": {"load/1/temperature_c": {"min": 199, "max": 201}}, "for": "5min"}
  ])");
  if (!verdict.passed) {
    std::fputs(verdict.report.c_str(), stderr);
    return 1;
  }

  // The word at 0x4001 is the actual value of zone 1, in tenths.
  const std::vector<std::uint8_t> request{0, 1, 0, 0, 0, 6, 1, 3, 0x40, 0x01, 0, 1};
  const std::vector<std::uint8_t> reply = twin.send("modbus", request);
  std::printf("Modbus reads %.0f C\n", (reply.at(9) * 256 + reply.at(10)) / 10.0);

  Simulation broken = twin;
  broken.play(R"([{"inject": "sensor_break", "at": "load/1"}])");
  broken.step(20);
  const char* alarm = "oven/zone/1/alarm/sensor_break";
  std::printf("alarm: %.0f on the copy, %.0f here\n", broken.value(alarm), twin.value(alarm));
} catch (const zonetwin::sim::InputError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
