// The real-time clock. It runs on through power cuts, and starts at 2024-01-01 00:00:00.
#pragma once

#include <array>

#include "controller_core/model/setting.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class Calendar {
 public:
  // `field` is one of Setting::year to Setting::second. The fields are set one at a time, so a day
  // that the month lacks is taken, and ends at midnight like the month's last.
  int get(Setting field) const { return fields_[index(field)]; }
  void set(Setting field, int value) {
    fields_[index(field)] = value;
    if (field == Setting::second) ticks_ = 0;
  }

  void tick() {
    if (++ticks_ < ticks_per_second) return;
    ticks_ = 0;
    constexpr std::array<int, 6> first{0, 1, 1, 0, 0, 0};
    const std::array<int, 6> last{9999, 12, days_in_month(), 23, 59, 59};
    for (int i = 5; i >= 0 && ++fields_[i] > last[i]; --i) fields_[i] = first[i];
  }

 private:
  static int index(Setting field) {
    return static_cast<int>(field) - static_cast<int>(Setting::year);
  }

  int days_in_month() const {
    const int year = fields_[0];
    const int month = fields_[1];
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (month == 2) return leap ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
  }

  std::array<int, 6> fields_{2024, 1, 1, 0, 0, 0};
  int ticks_ = 0;
};

}  // namespace zonetwin::core
