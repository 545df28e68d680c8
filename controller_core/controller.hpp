// A whole controller of any model. It has no I/O and no clock, and allocates only when it is built
// or copied. Zones count from 0; a device's parameter ignores the `zone` argument.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "controller_core/device/calendar.hpp"
#include "controller_core/device/current_sequence.hpp"
#include "controller_core/device/heat_up_plan.hpp"
#include "controller_core/device/system_errors.hpp"

namespace zonetwin::core {

enum class WriteResult : std::uint8_t {
  ok,
  out_of_range,
  read_only,
  not_now,     // the device's state forbids it
  not_stored,  // it is in effect, but the EEPROM did not take it
};

enum class Keep : std::uint8_t { in_eeprom, in_ram };

// What the function output's kind reads when its terminal heats or cools.
inline constexpr int function_output_taken = -1;

// What outlasts a power cut.
struct Eeprom {
  ParameterStore parameters;
  ParameterStore commissioning;
};

class Controller {
 public:
  // It starts switched off and with factory values, to be set up by `write` before `commission`.
  // `zone_on_bit` is the value of bit 0 of the Elotech control byte that means on.
  Controller(const std::shared_ptr<const Profile>& profile, int zones, ModuleMap modules,
             const Cabinet& cabinet, int zone_on_bit = 0);

  // Makes the present values the commissioning values, and empties the event log.
  void commission();
  void power_on(const Inputs& inputs);
  void power_off();
  // One tick of 100 ms.
  void step(const Inputs& inputs, Outputs& outputs);
  // Takes effect at once, as an interrupt would.
  void set_cabinet(const Cabinet& cabinet);

  // Raw values, as on the buses. `query` is a bus's read: it also moves the error queue on.
  int read(int zone, const Parameter& parameter) const;
  int query(int zone, const Parameter& parameter);
  Limits limits(int zone, const Parameter& parameter) const;
  WriteResult check(int zone, const Parameter& parameter, int raw) const;
  WriteResult write(int zone, const Parameter& parameter, int raw, Keep keep = Keep::in_eeprom);

  const Profile& profile() const { return parameters_.profile(); }
  const ParameterStore& parameters() const { return parameters_; }
  const ModuleMap& modules() const { return modules_; }
  const Cabinet& cabinet() const { return cabinet_; }
  int address() const { return address_; }
  int zone_count() const { return zone_count_; }
  const Zone& zone(int index) const { return zones_[index]; }
  bool contact_closed(Contact contact) const;
  bool powered() const { return powered_; }
  // How often the power has come on. A bus interface starts anew each time.
  int power_ons() const { return power_ons_; }
  bool outputs_enabled() const { return enabled_; }
  // False while it is switched off or busy with a routine.
  bool answers() const { return powered_ && silent_ticks_ == 0; }
  bool reads_supply_transformer() const { return reads_supply_transformer_; }
  int system_error_count() const { return errors_.count(); }
  const EventLog& events() const { return events_; }

  const Eeprom& eeprom() const { return eeprom_; }
  // Counts the changes of the EEPROM.
  std::uint64_t eeprom_revision() const { return eeprom_revision_; }
  // While it is switched off.
  void load_eeprom(const Eeprom& eeprom);

 private:
  std::span<Zone> live_zones() { return {zones_.data(), static_cast<std::size_t>(zone_count_)}; }
  int setting(Setting which) const { return parameters_.whole(0, which); }
  void log(Event::Kind kind, int zone = Event::whole_device, int subject = 0, int value = 0);

  // controller.cpp: the tick
  void coordinate(const Inputs& inputs);
  double hum_k();
  void serve_requests(int index);
  void report_alarms(int index);
  void apply_tuning(int index);

  // device/configuration.cpp: from parameters and cabinet to the zones
  Surroundings surroundings() const;
  bool released() const;
  bool second_program() const;
  bool input_rules_standby() const;
  bool measures_mains() const;
  void configure_all();
  void configure_zones(int first, int count);
  void mark_taken_function_outputs();
  void press_f1();

  // device/reading.cpp and device/writing.cpp
  const Parameter& in_program(const Parameter& parameter) const;
  int read_live(int zone, const Parameter& parameter) const;
  int read_control_byte(int index) const;
  bool may_tune(int index) const;
  void write_live(int zone, const Parameter& parameter, int raw, Keep keep);
  void write_control_byte(int index, unsigned byte, Keep keep);
  void write_stored(int zone, const Parameter& parameter, int raw, Keep keep);
  void change_sensor_type(int zone, const Parameter& type, int raw, Keep keep);
  void store(int zone, const Parameter& parameter, int raw, Keep keep);
  void store_value(int zone, Setting which, double value, Keep keep = Keep::in_eeprom);

  // device/routines.cpp: start, reset and the other commands
  void restart();
  void run(Routine routine);
  void adopt_parameters();
  void keep_mean_outputs();

  ParameterStore parameters_;
  Eeprom eeprom_;
  std::uint64_t eeprom_revision_ = 0;
  ModuleMap modules_;
  Cabinet cabinet_;
  std::array<std::uint32_t, max_modules> shorted_now_{};  // the cabinet holds the latched ones
  std::vector<Zone> zones_;
  int zone_count_ = 0;
  int address_;
  int zone_on_bit_;

  bool commissioned_ = false;
  bool powered_ = false;
  bool enabled_ = false;
  bool system_error_ = false;  // the Elotech status bit
  std::int64_t now_ticks_ = 0;
  std::int64_t enabled_ticks_ = 0;
  int power_ons_ = 0;
  int silent_ticks_ = 0;
  int refresh_in_ticks_ = 0;
  double hum_gain_k_ = 0;
  double hum_turns_ = 0;
  // Since the last acknowledgement, for contacts that latch.
  Alarms raised_ = 0;
  bool contacts_latch_ = false;

  // Which of the optional functions are in use, so that the tick skips the others.
  HeatUpMode heat_up_mode_ = HeatUpMode::direct;
  bool has_power_groups_ = false;
  bool has_current_groups_ = false;
  bool has_followers_ = false;
  bool has_function_outputs_ = false;
  bool reads_supply_transformer_ = false;

  PowerGroups power_groups_;
  CurrentSequence current_sequence_;
  SystemErrors errors_;
  Calendar calendar_;
  EventLog events_;
};

}  // namespace zonetwin::core
