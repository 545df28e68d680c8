#include "sim/server/slave_watchdogs.hpp"

#include <fmt/core.h>

#include "bus_emulators/transport/asio.hpp"

namespace zonetwin::sim {
namespace {

class SlaveWatchdogs : public Observer {
 public:
  SlaveWatchdogs(boost::asio::io_context& loop, Bench& bench, int endpoint)
      : bench_(bench),
        endpoint_(endpoint),
        watchdogs_(bench.twin().rail().endpoints[endpoint].slave_count()),
        timer_(loop) {}

  void on_exchange(const Twin& twin, int endpoint, bus::ByteView /*request*/,
                   const bus::Delivery& /*reply*/) override {
    if (endpoint == endpoint_) follow(twin);
  }
  void on_state_restored(const Twin& twin, bool /*from_start*/) override {
    std::ranges::fill(watchdogs_, Watchdog());
    follow(twin);
  }

 private:
  using Moment = bus::Clock::time_point;

  struct Watchdog {
    std::int64_t heard = -1;
    Moment end = Moment::max();
    bool is_late = false;
  };

  void follow(const Twin& twin) {
    for (int slave = 0; slave < std::ssize(watchdogs_); ++slave) {
      const bus::profibus::SlaveStatus status = twin.slave_status(endpoint_, slave);
      if (status.heard == watchdogs_[slave].heard || status.watchdog_ms == 0) continue;
      watchdogs_[slave] = {status.heard,
                           bus::Clock::now() + std::chrono::milliseconds(status.watchdog_ms)};
      wake_at(watchdogs_[slave].end);
    }
  }

  void wake_at(Moment moment) {
    if (moment >= wake_) return;
    timer_.expires_at(wake_ = moment);
    timer_.async_wait([this](const bus::ErrorCode& cancelled) {
      if (cancelled) return;
      wake_ = Moment::max();
      for (int slave = 0; slave < std::ssize(watchdogs_); ++slave) check(slave);
    });
  }

  void check(int slave) {
    Watchdog& watchdog = watchdogs_[slave];
    const Moment now = bus::Clock::now();
    if (watchdog.end > now) return wake_at(watchdog.end);
    // If this process was held up, the master's frame may be waiting to be read.
    if (!std::exchange(watchdog.is_late, true))
      return wake_at(watchdog.end = now + std::chrono::milliseconds(2));
    watchdog.end = Moment::max();
    const Twin& twin = bench_.twin();
    const int watchdog_ms = twin.slave_status(endpoint_, slave).watchdog_ms;
    if (watchdog_ms == 0) return;
    bench_.drop_slave(endpoint_, slave);
    const int device = twin.rail().endpoints[endpoint_].station.value().devices[slave];
    bench_.tell(&Observer::on_telegram, endpoint_,
                bus::Telegram{.words = {.reply = fmt::format(
                                            "slave {}: the watchdog of {} ms ran out",
                                            twin.devices()[device].address(), watchdog_ms)}});
  }

  Bench& bench_;
  int endpoint_;
  std::vector<Watchdog> watchdogs_;
  bus::asio::steady_timer timer_;
  Moment wake_ = Moment::max();
};

}  // namespace

std::unique_ptr<Observer> run_slave_watchdogs(boost::asio::io_context& loop, Bench& bench,
                                              int endpoint) {
  auto watchdogs = std::make_unique<SlaveWatchdogs>(loop, bench, endpoint);
  bench.watch(*watchdogs);
  return watchdogs;
}

}  // namespace zonetwin::sim
