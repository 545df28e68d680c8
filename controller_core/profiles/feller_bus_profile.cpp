#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {

void add_feller_bus_profile(Profile& profile, int firmware_id, int version, Scale temperature) {
  using namespace table;
  const Limits setpoints = profile.find(S::setpoint)->limits;
  // clang-format off
  profile.add(Scope::zone, {
    reading(254, "PII", S::actual,    temperature, "Actual value"),
    reading(253, "PYY", S::output,    percent,     "Output"),
    {255, "PSS", S::status, plain, {-32768, 32767}, 0, "Status word; the cyclic image writes bit 8 to start or stop tuning"},
    reading(252, "PIX", S::current_a, amperes_10,  "Heater current; always 0, as there is no current input"),
    P{none, "SE2", S::second_setpoint, temperature, setpoints, 0, "What SET stands for in setpoint program 2"}.not_on_fe3().assume(),
  });
  profile.add(Scope::device, {
    constant("AZ#", firmware_id, "Firmware identifier"),
    reading(none, "KAN", S::zone_count, plain, "Number of zones"),
    constant("VER", version, "Firmware version").assume(),
    constant("FWD", 1, "Firmware date: day").not_on_fe3().assume(),
    constant("FWM", 11, "Firmware date: month").not_on_fe3().assume(),
    constant("FWY", 2015, "Firmware date: year").not_on_fe3().assume(),
    constant("SN#", 1, "Serial number").not_on_fe3().assume(),
    reading(none, "DIP", S::dip_switches, plain, "DIP switches, the first in bit 0").not_on_fe3(),
    constant("HCS", 0, "Whether heater currents are supervised").not_on_fe3(),
    constant("PRV", 2, "Bus profile version").not_on_fe3(),
    P{none, "PRG", S::setpoint_program, plain, {1, 2}, 1, "Setpoint program"}.not_on_fe3(),
    P{none, "PLC", S::plc_input, plain, {0, 2}, 0, "Function input: 0 standby, 1 setpoint program 2, 2 releases the outputs"}.not_on_fe3().assume(),
    P{none, "CMD", S::routine, plain, {0, 2}, 0, "1 factory values, 2 reset"}.write_only().not_on_fe3(),
  });
  // clang-format on
  profile.buses = {"fe3", "cyclic"};
  profile.globals = {{"AZ#", "VER", "FWD", "FWM", "FWY", "SN#", "DIP", "KAN"},
                     {"HCS", "PRV"},
                     {"ENA", "DLY", "F60", "HIW", profile.find(S::standby)->name, "PRG", "PLC"},
                     {},
                     {"CMD"}};
}

}  // namespace zonetwin::core
