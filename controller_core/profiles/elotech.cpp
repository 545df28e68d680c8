// The Elotech R2000 series. Its bus manual gives codes and access, but few limits and no defaults.
#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {
namespace {

using namespace table;

void add_zone_codes(Profile& profile) {
  constexpr Scale k_per_min_10{Unit::k_per_min, 0.1};
  // clang-format off
  profile.add(Scope::zone, {
    reading(0x10, "ACT", S::actual,    degrees_10, "Actual value"),
    reading(0x11, "CUR", S::current_a, amperes_10, "Heater current"),
    P{0x18, "OFST",  S::offset,      kelvin_10,  {-999, 999},  0,    "Offset of the actual value"}.assume(),
    P{0x1A, "SEN",   S::sensor_type, plain,      {0, 8},       3,    "0 Pt100 (400 °C), 1 Pt100 (800), 2 J (400), 3 J (800), 4 K, 5 0-10 V, 6 0-20 mA, 7 4-20 mA, 8 Pt100 (100.0)"}.assume(),
    P{0x1D, "R.DP",  S::decimals,    plain,      {0, 1},       0,    "Decimal places; writable on a linear input only"}.assume(),
    P{0x1E, "R.LO",  S::span_low,    degrees_10, {-1999, 9999}, 0,   "Actual value at the bottom of a linear input"}.assume(),
    P{0x1F, "R.HI",  S::span_high,   degrees_10, {-1999, 9999}, 1000, "Actual value at the top of a linear input"}.assume(),
    reading(0x20, "SP", S::internal_setpoint, degrees_10, "Setpoint in use"),
    P{0x21, "SP1",   S::setpoint,         degrees_10, {-1999, 9999}, 0,    "Setpoint 1, from SP.LO to SP.HI"}.assume(),
    P{0x22, "SP2",   S::standby_setpoint, degrees_10, {-1999, 9999}, 0,    "Setpoint 2, from SP.LO to SP.HI"}.assume(),
    P{0x2B, "SP.LO", S::setpoint_min,     degrees_10, {-1999, 9999}, 0,    "Lowest setpoint"}.assume(),
    P{0x2C, "SP.HI", S::setpoint_max,     degrees_10, {-1999, 9999}, 4000, "Highest setpoint"}.assume(),
    P{0x2D, "SP.DN", S::ramp_down_k_per_min, k_per_min_10, {0, 1000}, 0,   "Ramp down; 0 is off"}.assume(),
    P{0x2F, "SP.UP", S::ramp_up_k_per_min,   k_per_min_10, {0, 1000}, 0,   "Ramp up; 0 is off"}.assume(),
    P{0x38, "A1",    S::alarm_1_value, kelvin_10, {-1999, 9999}, 0, "Value of alarm 1, in degrees or amperes"}.assume(),
    P{0x39, "A2",    S::alarm_2_value, kelvin_10, {-1999, 9999}, 0, "Value of alarm 2, in degrees or amperes"}.assume(),
    {0x40,  "1P",    S::heat_band_pct,   percent_10, {0, 1000}, 30,  "Heating band, of the measuring range; 0 is a comparator"},
    {0x41,  "1D",    S::heat_rate_s,     seconds,    {0, 200},  30,  "Heating rate time; 0 is off"},
    {0x42,  "1I",    S::heat_reset_s,    seconds,    {0, 1000}, 150, "Heating reset time; 0 is off"},
    P{0x43, "1C",    S::heat_cycle_s,    seconds_10, {5, 2400}, 10,  "Heating cycle"}.assume(),
    P{0x46, "SH",    S::dead_band,       kelvin_10,  {0, 800},  0,   "Dead band between heating and cooling"}.assume(),
    P{0x47, "1SD",   S::heat_hysteresis, kelvin_10,  {1, 800},  10,  "Hysteresis of the heating comparator"}.assume(),
    {0x50,  "2P",    S::cool_band_pct,   percent_10, {0, 1000}, 30,  "Cooling band, of the measuring range; 0 is a comparator"},
    {0x51,  "2D",    S::cool_rate_s,     seconds,    {0, 200},  30,  "Cooling rate time; 0 is off"},
    {0x52,  "2I",    S::cool_reset_s,    seconds,    {0, 1000}, 150, "Cooling reset time; 0 is off"},
    P{0x53, "2C",    S::cool_cycle_s,    seconds_10, {5, 2400}, 10,  "Cooling cycle"}.assume(),
    P{0x57, "2SD",   S::cool_hysteresis, kelvin_10,  {1, 800},  10,  "Hysteresis of the cooling comparator"}.assume(),
    reading(0x60, "Y", S::output, percent, "Output"),
    P{0x62, "HAND",  S::manual_output, percent,         {-100, 100}, 0,   "Output in manual operation"}.assume(),
    {0x64,  "1LY",   S::output_max,    percent,         {0, 100},    100, "Highest heating output"},
    {0x69,  "2LY",   S::output_min,    percent_cooling, {0, 100},    100, "Highest cooling output"},
    P{0x6A, "SO.Y",  S::soft_start_output,   percent,    {10, 100}, 30,   "Highest output during a soft start"}.assume(),
    P{0x6B, "SO.SP", S::soft_start_setpoint, degrees_10, {0, 9999}, 1000, "Setpoint of a soft start"}.assume(),
    P{0x6C, "SO.TI", S::soft_start_min, {Unit::minute, 0.1}, {0, 100}, 20, "Time held at SO.SP"}.assume(),
    P{0x6D, "SO.ST", S::soft_start,      plain, {0, 1},   0, "Soft start"}.assume(),
    {0x78,  "STATUS", S::control_byte,   plain, {0, 255}, 0, "Reads the controller status and writes the control byte"},
    P{0x80, "CONF",  S::cooling_allowed, plain, {0, 1},   0, "0 heats only, 1 heats and cools"}.assume(),
    {0x88,  "OPT",   S::tuning,          plain, {0, 1},   0, "Self-tuning"},
    {0x8B,  "HAND.CO", S::manual_config, plain, {0, 2},   0, "0 control, 1 holds the output on a sensor error, 2 manual"},
    P{0x8F, "ZONE",  S::zone_on,         plain, {0, 1},   1, "0 off, 1 on"}.assume(),
    P{none, "SP.SEL", S::standby,        plain, {0, 1},   0, "1 uses SP2; bit 3 of the control byte"}.assume(),
  });
  // clang-format on
}

void add_device_codes(Profile& profile) {
  constexpr std::string_view kinds =
      "0 off; above: 1 SP + A, 2 A; 3 outside SP +- A; below: 4 SP + A, 5 A; 6 inside SP +- A; "
      "7 as 3, once reached; current: 8 below A or leaking, 9 above A";
  // clang-format off
  profile.add(Scope::device, {
    P{0x31, "CU.CY", S::current_interval_s, seconds,    {1, 60},  2,  "Time between current readings"}.assume(),
    P{0x32, "CU.SP", S::leakage_a,          amperes_10, {0, 999}, 10, "A higher current with the output off is a leak"}.assume(),
    P{0x34, "CO.A1", S::alarm_1_kind,    plain,   {0, 9},    0, kinds}.assume(),
    P{0x35, "CO.A2", S::alarm_2_kind,    plain,   {0, 9},    0, "As CO.A1, for alarm 2"}.assume(),
    P{0x3C, "RE.A1", S::alarm_1_inverse, plain,   {0, 1},    0, "On alarm 1 its relay 0 closes, 1 opens"}.assume(),
    P{0x3D, "RE.A2", S::alarm_2_inverse, plain,   {0, 1},    0, "On alarm 2 its relay 0 closes, 1 opens"}.assume(),
    P{0x3E, "DL.A1", S::alarm_1_delay_s, seconds, {0, 1000}, 0, "Delay of alarm 1"}.assume(),
    P{0x3F, "DL.A2", S::alarm_2_delay_s, seconds, {0, 1000}, 0, "Delay of alarm 2"}.assume(),
    P{0x89, "ZO.OF", S::zone_number_offset, plain, {0, 83},  0, "Added to the displayed zone numbers"}.assume(),
    P{0x8E, "P.TC",  S::pt100_zones,     plain,   {0, 16},   0, "Zones up to this one read a Pt100, whatever their SEN"}.assume(),
  });
  // clang-format on
}

// The manual gives no ident number, so ours are made up.
Profile series(std::string_view name, std::string_view title, int ident) {
  Profile profile;
  profile.name = name;
  profile.title = title;
  profile.buses = {"elotech"};
  profile.zone_counts = {4, 6, 8, 10, 12, 16};
  profile.addresses = {1, 125};
  profile.profibus_ident = ident;
  profile.traits = {.measures_current = true,
                    .front_panel = true,
                    .band_reference = BandReference::measuring_range,
                    .zero_setpoint_is_off = false,
                    .enforces_sensor_range = true,
                    .limit_alarms = false,
                    .warm_tuning = WarmTuning::oscillation,
                    .tuning_drop_of_range = 0.05,
                    .tuning_sets_cooling_too = true,
                    .numbers_are_codes = true,
                    .off_zone_reports_sensor_break = true};
  profile.contacts = {Contact::a1, Contact::a2};
  profile.sensor_types = {{0, InputKind::pt100, 400},
                          {1, InputKind::pt100, 800},
                          {2, InputKind::type_j, 400},
                          {3, InputKind::type_j, 800},
                          {4, InputKind::type_k, 999},
                          {5, InputKind::volt},
                          {6, InputKind::milliamp},
                          {7, InputKind::milliamp, 999, true},
                          {.code = 8, .kind = InputKind::pt100, .top_c = 100, .decimal = true}};
  add_zone_codes(profile);
  add_device_codes(profile);
  return profile;
}

Profile with_keyboard(Profile profile) {
  // clang-format off
  profile.add(Scope::zone, {P{0x8D, "UNIT", S::fahrenheit, plain, {0, 1}, 0, "0 Celsius, 1 Fahrenheit"}.assume()});
  profile.add(Scope::device, {
    P{0x85, "LOC",   S::key_lock,     plain, {0, 1}, 0, "1 locks the keys"}.assume(),
    P{0x86, "CO.F1", S::key_function, plain, {0, 2}, 0, "The F1 key: 0 nothing, 1 swaps SP1 and SP2, 2 switches the zones on or off"}.assume(),
  });
  // clang-format on
  return profile;
}

}  // namespace

Profile r2000() { return with_keyboard(series("r2000", "Elotech R2000", 0xF200)); }
Profile r2100() { return with_keyboard(series("r2100", "Elotech R2100", 0xF210)); }
Profile r2200() { return series("r2200", "Elotech R2200", 0xF220); }

}  // namespace zonetwin::core
