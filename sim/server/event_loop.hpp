// The loop that a served twin runs on. It keeps Asio's headers from its users.
#pragma once

#include <memory>

namespace boost::asio {
class io_context;
}

namespace zonetwin::sim {

class EventLoop {
 public:
  // From here on, a signal that asks the process to end stops the loop instead.
  EventLoop();
  ~EventLoop();

  boost::asio::io_context& context();
  void run();
  // After the work that is ready now.
  void stop_soon();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace zonetwin::sim
