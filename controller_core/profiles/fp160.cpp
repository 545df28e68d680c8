#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {

Profile fp160() {
  using namespace table;
  constexpr std::uint32_t thermocouples = 0b1100;
  constexpr std::uint32_t pt100 = 0b1000'0000;
  Profile profile;
  profile.name = "fp160";
  profile.title = "Feller FP160";
  profile.profinet_device_id = 160;
  profile.zone_counts = {4, 8, 16};
  profile.traits = {.cooling_on_alarm_outputs = true,
                    .least_zones_for_cooling = 8,
                    .limiter = true,
                    .hihi_alarm = true};
  profile.contacts = {Contact::lo, Contact::hi,       Contact::dev,
                      Contact::wd, Contact::hi_relay, Contact::wd_relay};
  profile.sensor_types = {
      {2, InputKind::type_k, 999}, {3, InputKind::type_j, 700}, {7, InputKind::pt100, 900}};
  profile.boards = {{"thermocouple", thermocouples, 3, 8, 16}, {"pt100", pt100, 7, 4, 16}};
  // clang-format off
  profile.add(Scope::zone, {
    {0,  "SET", S::setpoint,          degrees_10, {0, 9000},   0,    "Setpoint, up to HIW"},
    {1,  "LO_", S::lo_alarm,          degrees_10, {0, 9999},   0,    "LO alarm"},
    {2,  "HI_", S::hi_alarm,          degrees_10, {0, 9999},   4000, "HI alarm; 0 makes the zone a limiter"},
    {3,  "DEV", S::deviation,         kelvin_10,  {1, 9999},   150,  "Deviation alarm"},
    {4,  "XPH", S::heat_band_pct,     percent,    {0, 100},    5,    "Heating band, of 500 K; 0 is a comparator"},
    {5,  "TNH", S::heat_reset_s,      seconds_10, {0, 9999},   800,  "Heating reset time; 0 is off"},
    {6,  "TVH", S::heat_rate_s,       seconds_10, {0, 9999},   200,  "Heating rate time; 0 is off"},
    {7,  "XPK", S::cool_band_pct,     percent,    {0, 100},    5,    "Cooling band, of 500 K; 0 is a comparator"},
    {8,  "TNK", S::cool_reset_s,      seconds_10, {0, 9999},   800,  "Cooling reset time; 0 is off"},
    {9,  "TVK", S::cool_rate_s,       seconds_10, {0, 9999},   200,  "Cooling rate time; 0 is off"},
    {10, "MOD", S::mode,              plain,      {0, 3},      2,    "0 off, 1 manual, 2 auto, 3 standby"},
    {11, "SBY", S::standby_setpoint,  degrees_10, {0, 9999},   0,    "Standby setpoint"},
    {12, "YMI", S::output_min,        percent,    {-100, 0},   0,    "Lowest output; below 0 cools"},
    {13, "YMA", S::output_max,        percent,    {0, 100},    100,  "Highest output"},
    {14, "YST", S::manual_output,     percent,    {-100, 100}, 0,    "Output in manual mode"},
    {15, "CYH", S::heat_cycle_s,      seconds,    {1, 20},     1,    "Heating cycle"},
    {16, "CYC", S::cool_cycle_s,      seconds,    {1, 20},     1,    "Cooling cycle"},
    reading(17, "YAV", S::mean_output, percent, "Mean output while the zone is OK"),
    {18, "RP+", S::ramp_up_s_per_k,   s_per_k,    {0, 100},    0,    "Ramp up; 0 is off"},
    {19, "RP-", S::ramp_down_s_per_k, s_per_k,    {0, 100},    0,    "Ramp down; 0 is off"},
    {20, "DIA", S::diagnosis_s,       seconds,    {0, 9999},   0,    "Time for a 5 K rise at full output; 0 is off"},
    reading(21, "RES", S::constant, plain, "Reserved").assume(),
    {22, "OFS", S::offset,            kelvin_10,  {-999, 999}, 0,    "Offset of the actual value"},
    P{23, "SEN", S::sensor_type,      plain,      {2, 7},      3,    "2 type K, 3 type J; 7 on the Pt100 board"}.only(thermocouples),
  });
  profile.add(Scope::device, {
    {none, "HIW", S::setpoint_max,  degrees, {0, 900}, 400, "Highest setpoint, and the HIHI alarm"},
    {none, "ENA", S::enable,        plain,   {0, 1},   0,   "Enables all control outputs"},
    {none, "APM", S::break_action,  plain,   {0, 4},   0,   "On a sensor break: 0 no output, 1 and 2 YAV, 3 YST, 4 the previous zone's"},
    {none, "SBY", S::standby,       plain,   {0, 1},   0,   "Standby for all zones in auto"},
    {none, "DLY", S::alarm_delay_s, seconds, {0, 60},  0,   "Alarm delay"},
    {none, "STD", S::load_factory,  plain,   {0, 60},  0,   "1 loads the factory values"},
    P{none, "F60", S::mains_60_hz,  plain,   {0, 1},   0,   "Hum filter: 0 for 50 Hz, 1 for 60 Hz"}.not_on_fe3(),
  });
  // clang-format on
  add_feller_bus_profile(profile, 310, 108, degrees_10);
  return profile;
}

}  // namespace zonetwin::core
