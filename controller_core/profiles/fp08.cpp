// The FP08, and the FP16 and FP16+, of which only the bus profile is known.
#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {
namespace {

using namespace table;

void add_rows(Profile& profile) {
  // clang-format off
  profile.add(Scope::zone, {
    {0,  "SET", S::setpoint,          degrees,    {0, 999},    0,   "Setpoint, up to HIW"},
    {1,  "LO_", S::lo_alarm,          degrees,    {0, 999},    0,   "LO alarm"},
    {2,  "HI_", S::hi_alarm,          degrees,    {0, 999},    400, "HI alarm"},
    {3,  "DEV", S::deviation,         kelvin,     {1, 999},    15,  "Deviation alarm"},
    {4,  "XPH", S::heat_band_pct,     percent,    {0, 999},    5,   "Heating band, of HIW; 0 is a comparator"},
    {5,  "TNH", S::heat_reset_s,      seconds,    {0, 999},    80,  "Heating reset time; 0 is off"},
    {6,  "TVH", S::heat_rate_s,       seconds_10, {0, 999},    200, "Heating rate time; 0 is off"},
    {7,  "RP+", S::ramp_up_s_per_k,   s_per_k,    {0, 999},    0,   "Ramp up; 0 is off"},
    {8,  "RP-", S::ramp_down_s_per_k, s_per_k,    {0, 999},    0,   "Ramp down; 0 is off"},
    {9,  "CYH", S::heat_cycle_s,      seconds,    {1, 20},     1,   "Heating cycle"},
    {10, "YMX", S::output_max,        percent,    {0, 100},    100, "Highest heating output"},
    {11, "DIA", S::diagnosis_s,       seconds,    {0, 999},    180, "Time of both plausibility checks; 0 is off"},
    {12, "SBY", S::standby_setpoint,  degrees,    {0, 999},    0,   "Standby setpoint"},
    {13, "STM", S::steam_pulse_s,     {Unit::second, 0.01}, {0, 60}, 0, "Steam pulse; 0 cools by air"},
    {14, "XPK", S::cool_band_pct,     percent,    {1, 99},     5,   "Cooling band, of HIW"},
    {15, "TNK", S::cool_reset_s,      seconds,    {0, 999},    20,  "Cooling reset time; 0 is off"},
    {16, "CYC", S::cool_cycle_s,      seconds,    {1, 100},    1,   "Cooling cycle; with steam, the shortest pause in 0.1 s"},
    {17, "YMK", S::output_min,   percent_cooling, {0, 100},    0,   "Highest cooling output; 0 is no cooling"},
    {18, "YAV", S::mean_output,       percent,    {0, 100},    0,   "Mean output, kept over a power cut"},
    {19, "MOD", S::mode,              plain,      {0, 3},      2,   "0 off, 1 manual, 2 auto, 3 standby"},
    {20, "YST", S::manual_output,     percent,    {-100, 100}, 0,   "Output in manual mode"},
    P{21, "SEN", S::sensor_type,      plain,      {0, 7},      3,   "0 compensation, 1 Pt100, 2 type K, 3 type J, 4 0-10 V, 6 4-20 mA, 7 Pt100 in tenths"}.only(0b1101'1111).assume(),
    {22, "OFS", S::offset,            kelvin,     {-99, 99},   0,   "Offset; the actual value at 0 V or 4 mA"},
    P{23, "GAI", S::span_high,        degrees,    {1, 999},    100, "Actual value at 10 V or 20 mA"}.assume(),
    {24, "TVK", S::cool_rate_s,       seconds_10, {0, 999},    0,   "Cooling rate time; 0 is off"},
  });
  profile.add(Scope::device, {
    {none, "HIW", S::setpoint_max,  degrees, {20, 999}, 700, "Highest setpoint, and 100 % of the bands"},
    {none, "F60", S::mains_60_hz,   plain,   {0, 1},    0,   "Hum filter: 0 for 50 Hz, 1 for 60 Hz"},
    {none, "DLY", S::alarm_delay_s, seconds, {0, 90},   0,   "Alarm delay"},
    {none, "ENA", S::enable,        plain,   {0, 1},    1,   "Enables all control outputs"},
    {none, "ABS", S::standby,       plain,   {0, 1},    0,   "Standby for all zones in auto"},
    P{none, "STD", S::load_factory, plain,   {0, 1},    0,   "1 loads the factory values"}.assume(),
  });
  // clang-format on
}

Profile family(std::string_view name, std::string_view title, int firmware_id) {
  Profile profile;
  profile.name = name;
  profile.title = title;
  profile.zone_counts = {8};
  profile.addresses = {0, 32};
  profile.profibus_ident = 0x00A9;
  profile.traits = {.dip_switches = true,
                    .address_0_resets = true,
                    .refresh_ticks = 15,
                    .band_reference = BandReference::highest_setpoint,
                    .zero_setpoint_ends_every_mode = true,
                    .keeps_mean_output = true,
                    .offset_is_span_low = true,
                    .watches_zones_that_are_off = true,
                    .diagnosis_output_pct = 99,
                    .diagnosis_needs_deviation = true,
                    .actuator_check = true,
                    .warm_tuning = WarmTuning::drop_or_oscillation,
                    .strict_tuning = true,
                    .fe3_digits = 4};
  profile.contacts = {Contact::lo, Contact::hi, Contact::dev, Contact::wd};
  profile.sensor_types = {{0, InputKind::cold_junction},
                          {1, InputKind::pt100, 600},
                          {2, InputKind::type_k, 999},
                          {3, InputKind::type_j, 700},
                          {4, InputKind::volt},
                          {.code = 6, .kind = InputKind::milliamp, .live_zero = true},
                          {.code = 7, .kind = InputKind::pt100, .top_c = 200, .tenths = true}};
  add_rows(profile);
  add_feller_bus_profile(profile, firmware_id, 620, degrees);
  profile.edit(*profile.find(Scope::device, "AZ#")).assumed = true;
  return profile;
}

Profile with_output_states(Profile profile) {
  profile.traits.cyclic_setpoint_shows_standby = true;
  profile.globals[3] = {"HO1", "HO2", "HO3", "HO4", "CO1", "CO2", "CO3", "CO4"};
  for (int word = 0; word < 8; ++word) {
    const bool heating = word < 4;
    profile.add(Scope::device, {reading(word % 4, profile.globals[3][word],
                                        heating ? S::heating_states : S::cooling_states, plain,
                                        heating ? "Heating outputs of eight zones, a bit each"
                                                : "Cooling outputs of eight zones, a bit each")
                                    .not_on_fe3()});
  }
  return profile;
}

}  // namespace

Profile fp08() { return family("fp08", "Feller FP08", 8); }

Profile fp16() {
  Profile profile = with_output_states(family("fp16", "Feller FP16", 16));
  profile.zone_counts = {16};
  profile.usual_zones = 16;
  return profile;
}

Profile fp16plus() {
  Profile profile = with_output_states(family("fp16plus", "Feller FP16+", 32));
  profile.zone_counts = up_to(32);
  profile.usual_zones = 32;
  return profile;
}

}  // namespace zonetwin::core
