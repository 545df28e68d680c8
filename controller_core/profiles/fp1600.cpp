#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {
namespace {

using namespace table;

void add_zone_rows(Profile& profile) {
  // clang-format off
  profile.add(Scope::zone, {
    {0,  "SET", S::setpoint,          degrees_10, {0, 9990},    0,   "Setpoint, up to WMX", 0x0000},
    {1,  "LO_", S::lo_alarm,          degrees,    {0, 9999},    0,   "LO alarm", 0x0100},
    {2,  "HI_", S::hi_alarm,          degrees,    {0, 9999},    400, "HI alarm; 0 makes the zone a limiter", 0x0200},
    {3,  "DEV", S::deviation,         kelvin,     {1, 9999},    15,  "Deviation alarm", 0x0300},
    {4,  "XPH", S::heat_band_pct,     percent,    {0, 999},     5,   "Heating band, of REF; 0 is a comparator", 0x0400},
    {5,  "TNH", S::heat_reset_s,      seconds,    {0, 9999},    80,  "Heating reset time; 0 is off", 0x0500},
    {6,  "TVH", S::heat_rate_s,       seconds,    {0, 9999},    20,  "Heating rate time; 0 is off", 0x0600},
    {7,  "XPK", S::cool_band_pct,     percent,    {0, 999},     5,   "Cooling band, of REF; 0 is a comparator", 0x0700},
    {8,  "TNK", S::cool_reset_s,      seconds,    {0, 9999},    80,  "Cooling reset time; 0 is off", 0x0800},
    {9,  "TVK", S::cool_rate_s,       seconds,    {0, 9999},    20,  "Cooling rate time; 0 is off", 0x0900},
    {10, "MOD", S::mode,              plain,      {0, 4},       0,   "0 off, 1 manual, 2 auto, 3 standby, 4 tuning", 0x0A00},
    {11, "SBY", S::standby_setpoint,  degrees_10, {0, 9999},    0,   "Standby setpoint", 0x0B00},
    {12, "WMX", S::setpoint_max,      degrees,    {0, 999},     400, "Highest setpoint, and the HIHI alarm", 0x0C00},
    {13, "RP+", S::ramp_up_s_per_k,   s_per_k,    {0, 500},     0,   "Ramp up; 0 is off", 0x0D00},
    {14, "RP-", S::ramp_down_s_per_k, s_per_k,    {0, 500},     0,   "Ramp down; 0 is off", 0x0E00},
    {15, "YMI", S::output_min,        percent,    {-100, 0},    0,   "Lowest output; below 0 cools", 0x0F00},
    {16, "YMX", S::output_max,        percent,    {0, 100},     100, "Highest output", 0x1000},
    {17, "YST", S::manual_output,     percent,    {-100, 100},  0,   "Output in manual mode", 0x1100},
    reading(18, "YAV", S::mean_output, percent, "Mean output while the zone is OK", 0x1200),
    {19, "CYH", S::heat_cycle_s,      seconds,    {1, 20},      1,   "Heating cycle", 0x1300},
    {20, "CYC", S::cool_cycle_s,      seconds,    {1, 20},      1,   "Cooling cycle", 0x1400},
    {21, "DIA", S::diagnosis_s,       seconds,    {0, 9999},    0,   "Time for a 5 K rise at full output; 0 is off", 0x1500},
    {22, "I_W", S::rated_a,           amperes_10, {0, 9999},    0,   "Rated heater current", 0x1600},
    {23, "ITO", S::current_tolerance_pct, percent, {0, 100},    100, "Current tolerance; 100 turns current and SSR alarms off", 0x1700},
    {24, "OFS", S::offset,            kelvin_10,  {-999, 9999}, 0,   "Offset of the actual value", 0x1800},
    {25, "GAI", S::span_high,         degrees_10, {-999, 9999}, 1000, "Actual value at 10 V or 20 mA", 0x1900},
    {26, "FZO", S::guide_zone,        plain,      {0, 128},     0,   "Guide zone for APM 4", 0x1A00},
    {27, "LGR", S::power_group,       plain,      {0, 8},       0,   "Power group, whose zones take turns; 0 is none", 0x1B00},
    {28, "AHZ", S::heat_up_s_per_k,   {Unit::s_per_k, 0.1}, {0, 9999}, 0, "Heat-up time; 0 has it measured", 0x1C00},
    {29, "AIN", S::input_address,     plain,      {0, 9999},    0,   "Sensor input: module x 100 + terminal", 0x1D00},
    {30, "AHO", S::heat_address,      plain,      {0, 9999},    0,   "Heating output", 0x1E00},
    {31, "ACO", S::cool_address,      plain,      {0, 9999},    0,   "Cooling output", 0x1F00},
    {32, "AHC", S::current_address,   plain,      {0, 9999},    0,   "Current input; 1 is the UI module's", 0x2000},
    {33, "STC", S::cooling_steps,     plain,      {1, 100},     100, "Cooling steps", 0x2100},
    {34, "HYS", S::heat_hysteresis,   kelvin,     {1, 100},     4,   "Comparator hysteresis", 0x2200},
    {35, "WIF", S::windings,          plain,      {1, 10},      1,   "Turns through the current transformer", 0x2300},
    {36, "ESR", S::switch_on_order,   plain,      {1, 120},     0,   "Place in the switch-on order; the default is the zone's number", 0x2400},
    {37, "ADI", S::digital_address,   plain,      {0, 9999},    0,   "Digital input", 0x2500},
    {38, "FDI", S::digital_function,  plain,      {0, 3},       0,   "1 off while low, 2 off while high, 3 current fault while high", 0x2600},
    {39, "AFA", S::function_address,  plain,      {0, 9999},    0,   "Function output", 0x2700},
    {40, "FFA", S::function_kind,     plain,      {0, 1},       0,   "1 drops the function output on an alarm; reads -1 if AFA is taken", 0x2800},
    {41, "IFS", S::live_zero,         plain,      {0, 1},       0,   "1 reads 2-10 V or 4-20 mA", 0x2900},
    reading(254,  "PII", S::actual,    degrees_10, "Actual value", 0x4000),
    reading(253,  "PYY", S::output,    percent,    "Output", 0x4100),
    reading(255,  "PSS", S::status,    plain,      "Status word", 0x4200),
    reading(252,  "PIX", S::current_a, amperes_10, "Heater current", 0x4300),
    reading(none, "WIN", S::internal_setpoint, degrees_10, "Internal setpoint", 0x4400).not_on_fe3(),
  });
  // clang-format on
}

void add_device_rows(Profile& profile) {
  constexpr Scale volts{Unit::volt};
  constexpr Scale hertz{Unit::hertz};
  // clang-format off
  profile.add(Scope::device, {
    {none, "ENA", S::enable,         plain,   {0, 1},   0, "Enables all control outputs", 20480},
    {none, "VOL", S::nominal_v,      volts,   {0, 380}, 0, "Nominal voltage to compensate to; 0 is off", 20481},
    {none, "HUM", S::heat_up_mode,   plain,   {0, 2},   0, "Heat-up: 0 direct, 1 synchronous, 2 economy", 20482},
    {none, "APM", S::break_action,   plain,   {0, 4},   0, "On a sensor break: 0 no output, 1 and 2 YAV, 3 YST, 4 the guide zone's", 20483},
    {none, "SBY", S::standby,        plain,   {0, 1},   0, "Standby for all zones in auto", 20484},
    {none, "DLY", S::alarm_delay_s,  seconds, {0, 60},  0, "Alarm delay", 20485},
    {none, "DAY", S::day,            plain,   {1, 31},  0, "Clock: day"},
    {none, "MON", S::month,          plain,   {1, 12},  0, "Clock: month"},
    {none, "YEA", S::year,           plain,   {2014, 2030}, 0, "Clock: year"},
    {none, "HOR", S::hour,           plain,   {0, 23},  0, "Clock: hour"},
    {none, "MIN", S::minute,         plain,   {0, 59},  0, "Clock: minute"},
    {none, "SEC", S::second,         plain,   {0, 59},  0, "Clock: second"},
    {none, "PDL", S::switch_on_delay_s,  seconds, {0, 60}, 0, "Delay between zones at switch-on", 20486},
    {none, "STD", S::load_factory,       plain, {0, 1}, 0, "1 loads the factory values"},
    {none, "SSU", S::save_commissioning, plain, {0, 1}, 0, "1 saves the commissioning values"},
    {none, "LSU", S::load_commissioning, plain, {0, 1}, 0, "1 loads the commissioning values"},
    constant("AZ#", 1600, "Firmware identifier"),
    {none, "KAN", S::zone_count,     plain,   {1, 120}, 8, "Number of zones", 20487},
    constant("VER", 100, "Firmware version").assume(),
    reading(0, "UL1", S::phase_v,  volts, "Voltage of phase 1"),
    reading(1, "UL2", S::phase_v,  volts, "Voltage of phase 2"),
    reading(2, "UL3", S::phase_v,  volts, "Voltage of phase 3"),
    reading(0, "FL1", S::phase_hz, hertz, "Frequency of phase 1"),
    reading(1, "FL2", S::phase_hz, hertz, "Frequency of phase 2"),
    reading(2, "FL3", S::phase_hz, hertz, "Frequency of phase 3"),
    reading(none, "ERR", S::system_error, plain, "System errors, the next with each query", 20489),
    P{none, "QIT", S::acknowledge,   plain,   {0, 1},   0, "1 acknowledges errors and alarms", 20490}.write_only(),
    constant("DAT", 20107, "Firmware date: year and day of the year").assume(),
    {none, "REF", S::band_reference, kelvin,  {10, 999}, 500, "100 % of XPH and XPK"},
    {none, "SDV", S::suppress_deviation,      plain, {0, 1}, 0, "No deviation alarm until a new setpoint is reached"},
    {none, "DVI", S::deviation_from_internal, plain, {0, 1}, 0, "Deviation counts from the internal setpoint"},
    {none, "RQI", S::contacts_latch,  plain,   {0, 1},  0, "Contacts stay open until acknowledged"},
    {none, "BDL", S::limiter_delay_s, seconds, {0, 60}, 0, "Delay of a limiter's switch-off"},
    {none, "FSE", S::control_input,   plain,   {0, 4},  0, "Function input: 0 acknowledges, 1 high clears ENA, 2 low clears ENA, 3 releases, 4 standby", 20488},
    reading(none, "FRE", S::released, plain, "Hardware release of the outputs"),
    constant("FWD", 16, "Firmware date: day").not_on_fe3().assume(),
    constant("FWM", 4, "Firmware date: month").not_on_fe3().assume(),
    constant("FWY", 2020, "Firmware date: year").not_on_fe3().assume(),
    constant("SN#", 1, "Serial number").not_on_fe3().assume(),
    reading(0, "DI1", S::digital_inputs, plain, "Inputs 1-16 of ID module 1").not_on_fe3(),
    reading(1, "DI2", S::digital_inputs, plain, "Inputs 17-32 of ID module 1").not_on_fe3(),
    reading(2, "DI3", S::digital_inputs, plain, "Inputs 1-16 of ID module 2").not_on_fe3(),
    reading(3, "DI4", S::digital_inputs, plain, "Inputs 17-32 of ID module 2").not_on_fe3(),
    P{none, "CMD", S::routine, plain, {0, 5}, 0, "1 factory values, 2 reset, 3 save and 4 load commissioning, 5 acknowledge"}.write_only().not_on_fe3(),
  });
  // clang-format on
}

}  // namespace

Profile fp1600() {
  Profile profile;
  profile.name = "fp1600";
  profile.title = "Feller FP1600";
  profile.profinet_device_id = 1600;
  profile.buses = {"fe3", "modbus", "cyclic"};
  profile.zone_counts = up_to(120);
  profile.addresses = {1, 99};
  profile.traits = {.modular = true,
                    .limiter = true,
                    .hihi_alarm = true,
                    .system_errors = true,
                    .reports_invalid_requests = true,
                    .cyclic_status_mask = 0x7FFF};
  profile.contacts = {Contact::lo, Contact::hi, Contact::dev, Contact::wd};
  profile.globals = {{"AZ#", "FWD", "FWM", "FWY", "SN#"},
                     {"", "FRE"},
                     {"ENA", "DLY", "KAN", "SBY", "SDV", "FSE", "", "REF"},
                     {"DI1", "DI2", "DI3", "DI4"},
                     {"CMD"}};
  add_zone_rows(profile);
  add_device_rows(profile);
  return profile;
}

}  // namespace zonetwin::core
