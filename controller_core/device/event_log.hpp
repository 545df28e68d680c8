// The newest things that happened in a device.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace zonetwin::core {

struct Event {
  enum class Kind : std::uint8_t {
    started,
    acknowledged,
    factory_loaded,
    commissioning_saved,
    commissioning_loaded,
    parameter_changed,  // `subject` is the row, `value` the new raw value
    alarm_raised,       // `value` has the Alarms
    alarm_cleared,
    system_error,  // `value` is the code
    limiter_tripped,
    tuned,
    tuning_failed
  };
  static constexpr int whole_device = -1;

  std::int64_t tick = 0;
  Kind kind = Kind::started;
  int zone = whole_device;
  int subject = 0;
  int value = 0;
};

class EventLog {
 public:
  static constexpr int capacity = 512;

  void add(const Event& event) { events_[total_++ % capacity] = event; }
  int size() const { return static_cast<int>(std::min<std::uint64_t>(total_, capacity)); }
  // 0 is the oldest that is still kept.
  const Event& operator[](int index) const { return events_[(total_ - size() + index) % capacity]; }

 private:
  std::array<Event, capacity> events_{};
  std::uint64_t total_ = 0;
};

}  // namespace zonetwin::core
