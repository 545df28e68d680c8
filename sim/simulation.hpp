// The twin for other programs. It has the paths and steps of scenario files, opens no socket or
// serial line, and moves only when it is told to. Bad input throws InputError.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/error.hpp"

namespace zonetwin::sim {

class Bench;

class Simulation {
 public:
  struct Verdict {
    bool passed = true;
    std::string report;  // of the expectation that failed
  };

  static Simulation from_file(const std::filesystem::path& rail, std::uint64_t seed = 1);
  // This JSON cannot name files.
  static Simulation from_text(std::string_view rail, std::uint64_t seed = 1);

  // A copy is a checkpoint. Copies share nothing that changes, so each may have its own thread.
  Simulation(const Simulation& other);
  Simulation& operator=(const Simulation& other);
  ~Simulation();

  // Ticks of 100 ms.
  void step(std::int64_t ticks = 1);
  // Plays a JSON array of steps up to its end or its first failure.
  Verdict play(std::string_view steps);

  // Every value at or below a path. True is 1, and false is 0.
  std::map<std::string, double> values(std::string_view path) const;
  // The same for a path that names just one.
  double value(std::string_view path) const;

  // Sends whole requests to one of the rail's bus endpoints, and gives what comes back.
  std::vector<std::uint8_t> send(std::string_view endpoint, std::span<const std::uint8_t> request);

 private:
  explicit Simulation(std::unique_ptr<Bench> bench);

  std::unique_ptr<Bench> bench_;
};

}  // namespace zonetwin::sim
