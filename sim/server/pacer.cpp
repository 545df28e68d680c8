#include "sim/server/pacer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <list>

#include "bus_emulators/transport/asio.hpp"
#include "sim/server/turns.hpp"

namespace zonetwin::sim {
namespace {

using bus::Clock;
using Seconds = std::chrono::duration<double>;

constexpr std::chrono::microseconds slice(200);
// At a high speed, ticks are taken in batches rather than with a wake-up each.
constexpr std::chrono::milliseconds shortest_sleep(1);
// More is not made up for: the process was suspended, or the speed is beyond the machine.
constexpr std::chrono::seconds longest_lag(1);

}  // namespace

double parse_speed(std::string_view text) {
  if (text == "max") return max_speed;
  double speed = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, speed).ptr != end || !(speed >= 1e-3 && speed <= 1e9)) {
    throw InputError(
        fmt::format("{} is not a speed; give a factor from 0.001 to 1e9, or max", in_quotes(text)));
  }
  return speed;
}

class Pacer::Engine {
 public:
  struct Playing {
    Ticket ticket;
    Player player;
    bool drives;
    Done done;
  };

  Engine(bus::asio::io_context& loop, Bench& twin_bench)
      : bench(twin_bench), turns(loop), timer_(loop) {
    bench.set_pace(&turns);
  }
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() { bench.set_pace(nullptr); }

  void anchor() {
    anchor_ = Clock::now();
    ticks_since_anchor_ = 0;
  }

  void wake() {
    if (posted_) return;
    posted_ = true;
    bus::asio::post(timer_.get_executor(), [this] {
      turns.take([this] {
        posted_ = false;
        pump();
      });
    });
  }

  // Calls `done` only once the list is in order again, since it may start another script.
  template <class Predicate>
  void end_those(Predicate ended) {
    std::list<Playing> over;
    for (auto script = scripts.begin(); script != scripts.end();) {
      const auto current = script++;
      if (ended(*current)) over.splice(over.end(), scripts, current);
    }
    for (Playing& script : over) {
      script.done(script.player);
      script.player.end();
    }
  }

  Bench& bench;
  Turns turns;
  bool paused = false;
  double speed = 1;
  std::list<Playing> scripts;
  Ticket last_ticket = 0;

 private:
  Clock::time_point next_due() const {
    const Seconds since_anchor(to_seconds(ticks_since_anchor_ + 1) / speed);
    return anchor_ + std::chrono::duration_cast<Clock::duration>(since_anchor);
  }

  bool is_due(Clock::time_point now) const {
    return paused ? std::ranges::any_of(scripts, &Playing::drives) : next_due() <= now;
  }

  void pump() {
    if (!paused && Clock::now() - next_due() > longest_lag) anchor();
    const Clock::time_point start = Clock::now();
    for (Clock::time_point now = start; is_due(start); now = Clock::now()) {
      if (now - start > slice) return wake();
      bench.tick();
      ++ticks_since_anchor_;
      if (!scripts.empty()) end_those([](Playing& script) { return script.player.advance(); });
    }
    if (paused) return;
    timer_.expires_at(std::max(next_due(), start + shortest_sleep));
    timer_.async_wait([this](const bus::ErrorCode& cancelled) {
      if (!cancelled && !posted_) turns.take([this] { pump(); });
    });
  }

  bus::asio::steady_timer timer_;
  Clock::time_point anchor_;
  Ticks ticks_since_anchor_ = 0;
  bool posted_ = false;
};

Pacer::Pacer(boost::asio::io_context& loop, Bench& bench, double speed, bool paused)
    : engine_(std::make_unique<Engine>(loop, bench)) {
  engine_->paused = paused;
  engine_->speed = speed;
  engine_->anchor();
  engine_->wake();
}

Pacer::~Pacer() = default;

void Pacer::take_turn(std::function<void()> work) { engine_->turns.take(std::move(work)); }

bool Pacer::paused() const { return engine_->paused; }
double Pacer::speed() const { return engine_->speed; }

void Pacer::set(bool paused, double speed) {
  if (paused == engine_->paused && speed == engine_->speed) return;
  engine_->paused = paused;
  engine_->speed = speed;
  engine_->anchor();
  engine_->wake();
}

Pacer::Ticket Pacer::play(Script script, bool drives, Done done) {
  const Ticket ticket = ++engine_->last_ticket;
  engine_->scripts.push_back(
      {ticket, Player(std::move(script), engine_->bench), drives, std::move(done)});
  engine_->end_those([&](Engine::Playing& playing) {
    return playing.ticket == ticket && playing.player.advance();
  });
  engine_->wake();
  return ticket;
}

void Pacer::cancel(Ticket ticket) {
  engine_->scripts.remove_if(
      [&](const Engine::Playing& script) { return script.ticket == ticket; });
}

void Pacer::interrupt(std::string_view cause) {
  engine_->end_those([&](Engine::Playing& script) {
    if (script.drives)
      script.player.fail(make_failure(engine_->bench.twin(), "the step", "to run to its end",
                                      fmt::format("cut short by {}", cause)));
    return script.drives;
  });
}

}  // namespace zonetwin::sim
