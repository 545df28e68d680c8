// Gives the clock, scripts and HTTP requests the twin one at a time, and the buses in between.
#pragma once

#include <chrono>
#include <deque>

#include "sim/scenario/steps/pace.hpp"

namespace boost::asio {
class io_context;
}

namespace zonetwin::sim {

class Turns : public Pace {
 public:
  explicit Turns(boost::asio::io_context& loop) : loop_(loop) {}

  // At once, or when the work that is breathing has ended.
  void take(std::function<void()> work);

  bool is_out_of_breath() const override;
  void breathe() override;
  void run_aside(const std::function<void()>& work) override;

 private:
  boost::asio::io_context& loop_;
  bool busy_ = false;
  std::deque<std::function<void()>> waiting_;
  std::chrono::steady_clock::time_point last_breath_;
};

}  // namespace zonetwin::sim
