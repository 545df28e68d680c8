// Plays a script. It never moves the clock, so it runs alike at full speed and beside live clients.
#pragma once

#include "sim/scenario/steps/bench.hpp"
#include "sim/twin/events.hpp"

namespace zonetwin::sim {

struct Failure {
  std::string place;     // file and line
  std::size_t step = 0;  // from 1
  Ticks time = 0;
  std::string path;
  std::string expected;
  std::string actual;
  std::vector<EventLine> events;  // just before it
  std::uint64_t seed = 0;
};

Failure make_failure(const Twin& twin, std::string path, std::string expected, std::string actual);
// A line with what went wrong, and that with the events and the seed below it.
std::string summary(const Failure& failure);
std::string report(const Failure& failure);

class Player {
 public:
  Player(Script script, Bench& bench) : script_(std::move(script)), bench_(bench) {}

  // Plays up to the next step that needs time. Call it once at the start and then after each tick,
  // until it gives true: the script has ended or failed.
  bool advance();

  const std::optional<Failure>& failure() const { return failure_; }
  // Ends the script at its present step, for a cause outside it.
  void fail(Failure failure);
  // What came back for each `send` that expects no particular reply.
  const std::vector<std::string>& replies() const { return replies_; }

  // Frees the script, which for a long one takes time.
  void end() { bench_.discard(std::move(script_)); }

 private:
  // Each gives true when its step is over.
  bool play(const step::Watch& watch);
  bool play(const step::Measure& measure);
  bool play(const step::Send& send);
  bool act(const Step& step);
  void judge(const step::Measure& measure);
  // A step's paths stand for the zones that there are when it begins. Gives false if some are gone.
  bool resolve_paths();
  // Zones may also go while a step lasts.
  bool zones_changed();
  bool require(const Value& value);

  Script script_;
  Bench& bench_;
  std::size_t at_ = 0;
  Ticks elapsed_ = 0;  // in this step; a restore moves the twin's own time
  std::size_t zone_counts_ = 0;
  std::vector<double> numbers_;  // of the present conditions
  std::vector<Quality> qualities_;
  std::vector<std::string> replies_;
  std::optional<Failure> failure_;
};

}  // namespace zonetwin::sim
