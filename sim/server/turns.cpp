#include "sim/server/turns.hpp"

#include <atomic>
#include <future>

#include "bus_emulators/transport/asio.hpp"

namespace zonetwin::sim {

void Turns::take(std::function<void()> work) {
  waiting_.push_back(std::move(work));
  if (busy_) return;
  const auto free_again = [](Turns* turns) { turns->busy_ = false; };
  const std::unique_ptr<Turns, decltype(free_again)> busy(this);
  busy_ = true;
  last_breath_ = bus::Clock::now();
  // What comes in meanwhile goes back to the loop, or a busy clock would never leave it.
  const std::function<void()> next = std::move(waiting_.front());
  waiting_.pop_front();
  next();
  for (std::function<void()>& later : std::exchange(waiting_, {}))
    bus::asio::post(loop_, [this, later = std::move(later)] { take(later); });
}

bool Turns::is_out_of_breath() const {
  return busy_ && bus::Clock::now() - last_breath_ > std::chrono::milliseconds(1);
}

void Turns::breathe() {
  if (!is_out_of_breath()) return;
  // A flood of requests must not starve the work in its turn.
  constexpr int most_handlers = 64;
  for (int i = 0; i < most_handlers && loop_.poll_one() > 0; ++i) {
  }
  last_breath_ = bus::Clock::now();
}

void Turns::run_aside(const std::function<void()>& work) {
  if (!busy_) return work();
  std::atomic<bool> ended = false;
  std::future<void> result = std::async(std::launch::async, [&] {
    const auto wake = [this](std::atomic<bool>* flag) {
      *flag = true;
      bus::asio::post(loop_, [] {});
    };
    const std::unique_ptr<std::atomic<bool>, decltype(wake)> at_end(&ended, wake);
    work();
  });
  while (!ended && loop_.run_one() > 0) {
  }
  result.get();
  last_breath_ = bus::Clock::now();
}

}  // namespace zonetwin::sim
