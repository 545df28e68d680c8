// A fieldbus slave answers a request some exchanges after it came.
#pragma once

#include <deque>

namespace zonetwin::bus {

// `Outcome` is what running a request leaves for the reply to show.
template <class Outcome>
class ReplyDelay {
 public:
  explicit ReplyDelay(int cycles) : waiting_(cycles) {}

  // The request runs at once. An older one is shown first, so that it cannot show the new effects.
  template <class Run, class Show>
  void exchange(Run run, Show show) {
    if (waiting_.empty()) return show(run());
    show(waiting_.front());
    waiting_.pop_front();
    waiting_.push_back(run());
  }

 private:
  std::deque<Outcome> waiting_;
};

}  // namespace zonetwin::bus
