// Moves a served twin's clock, and plays scripts beside the live clients.
//
// Nothing else moves the twin by the wall clock. Ticks are due at absolute times, so simulated
// time does not drift, and they run in short slices, so the buses answer at any speed.
#pragma once

#include <functional>
#include <limits>
#include <memory>

#include "sim/scenario/steps/player.hpp"

namespace boost::asio {
class io_context;
}

namespace zonetwin::sim {

inline constexpr double max_speed = std::numeric_limits<double>::infinity();

// "10", "0.5" or "max". Throws InputError.
double parse_speed(std::string_view text);

class Pacer {
 public:
  using Done = std::function<void(const Player&)>;
  using Ticket = std::uint64_t;

  Pacer(boost::asio::io_context& loop, Bench& bench, double speed, bool paused);
  ~Pacer();

  // Whatever uses the bench or calls the functions below does so in a turn, but for the buses.
  void take_turn(std::function<void()> work);

  bool paused() const;
  double speed() const;
  void set(bool paused, double speed);

  // Starts a script. `done` is called when it ends, which may be before this returns. While the
  // clock is paused, a script that `drives` moves it at full speed for as long as it needs.
  Ticket play(Script script, bool drives, Done done);
  // Ends a script without calling its `done`.
  void cancel(Ticket ticket);
  // Fails the scripts that drive, as the twin that they were written for is about to go.
  void interrupt(std::string_view cause);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace zonetwin::sim
