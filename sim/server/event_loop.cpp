#include "sim/server/event_loop.hpp"

#include "bus_emulators/transport/asio.hpp"
#include "sim/io/platform/process.hpp"
// After our header, which makes this one compile.
#include <boost/asio/signal_set.hpp>

namespace zonetwin::sim {

struct EventLoop::Parts {
  bus::asio::io_context context{1};
  bus::asio::signal_set signals{context};
};

EventLoop::EventLoop() : parts_(std::make_unique<Parts>()) {
  for (const int signal : platform::stop_signals()) parts_->signals.add(signal);
  parts_->signals.async_wait([this](const bus::ErrorCode&, int) { context().stop(); });
}

EventLoop::~EventLoop() = default;

boost::asio::io_context& EventLoop::context() { return parts_->context; }

void EventLoop::run() { context().run(); }

void EventLoop::stop_soon() {
  bus::asio::post(context(), [this] { context().stop(); });
}

}  // namespace zonetwin::sim
