// A whole controller of any model. It has no I/O and no clock, and allocates only when it is built
// or copied. Zones count from 0; a device's parameter ignores the `zone` argument.
//
// Build it, `write` its set-up, `commission` it, `power_on`, and `step` it every 100 ms. A broken
// precondition ends the program through `assert`, in every build.
#pragma once

#include <cstdint>
#include <memory>

#include "controller_core/device/alarm_outputs.hpp"
#include "controller_core/device/calendar.hpp"
#include "controller_core/device/coordinator.hpp"
#include "controller_core/device/function_input.hpp"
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
  // `profile` is not null, and `zones` is from 1 to `max_zones`.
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
  // `parameter` is a row of the profile, and `zone` one that the device has room for. `check` and
  // `write` refuse any other as out of range; for the others this is a precondition.
  int read(int zone, const Parameter& parameter) const;
  int query(int zone, const Parameter& parameter);
  Limits limits(int zone, const Parameter& parameter) const;
  WriteResult check(int zone, const Parameter& parameter, int raw) const;
  WriteResult write(int zone, const Parameter& parameter, int raw, Keep keep = Keep::in_eeprom);

  const Profile& profile() const { return parameters_.profile(); }
  const ParameterStore& parameters() const { return parameters_; }
  // Grows whenever a parameter may have changed.
  std::uint64_t parameter_revision() const { return parameter_revision_; }
  const ModuleMap& modules() const { return modules_; }
  const Cabinet& cabinet() const { return cabinet_; }
  int address() const { return address_; }
  int zone_count() const { return zones_.count(); }
  // `index` is below `parameters().capacity()`.
  Zone zone(int index) const;
  const Zones& zones() const { return zones_; }
  bool contact_closed(Contact contact) const;
  bool commissioned() const { return commissioned_; }
  bool powered() const { return powered_; }
  // How often the power has come on. A bus interface starts anew each time.
  int power_ons() const { return power_ons_; }
  bool outputs_enabled() const { return enabled_; }
  // False while it is switched off or busy with a routine.
  bool answers() const { return powered_ && silent_ticks_ == 0; }
  bool reads_supply_transformer() const { return coordinator_.reads_supply_transformer(); }
  bool measures_mains() const;
  FunctionInput function_input() const { return {parameters_, cabinet_}; }
  const SystemErrors& system_errors() const { return errors_; }
  // The Elotech status bit.
  bool has_system_error() const { return system_error_; }
  int zone_on_bit() const { return zone_on_bit_; }
  const Calendar& calendar() const { return calendar_; }
  std::int64_t now_ticks() const { return now_ticks_; }
  const EventLog& events() const { return events_; }

  const Eeprom& eeprom() const { return eeprom_; }
  // Counts the changes of the EEPROM.
  std::uint64_t eeprom_revision() const { return eeprom_revision_; }
  // Counts each write that went to it since `commission`, also of a value that it had.
  std::uint64_t eeprom_writes() const { return eeprom_writes_; }
  // While it is switched off, and from a device of the same model and size.
  void load_eeprom(const Eeprom& eeprom);

 private:
  bool has(int zone, const Parameter& parameter) const;
  int setting(Setting which) const { return parameters_.whole(0, which); }
  void log(Event::Kind kind, int zone = Event::whole_device, int subject = 0, int value = 0);

  double hum_k();
  void serve_requests();
  void serve_requests(int index);
  void report_alarms(int index);
  void apply_tuning(int index);

  ConfigSources config_sources() const;
  bool second_program() const;
  void configure_all();
  void configure_zones(int first, int count);
  void forget_zone(int index);
  void mark_taken_function_outputs();
  void press_f1();

  const Parameter& in_program(const Parameter& parameter) const;
  void write_live(int zone, const Parameter& parameter, int raw, Keep keep);
  void write_control_byte(int index, unsigned byte, Keep keep);
  void write_stored(int zone, const Parameter& parameter, int raw, Keep keep);
  void cut_setpoints(Keep keep);
  void change_sensor_type(int zone, const Parameter& type, int raw, Keep keep);
  void store(int zone, const Parameter& parameter, int raw, Keep keep);
  void store_value(int zone, Setting which, double value, Keep keep = Keep::in_eeprom);

  void restart();
  void run(Routine routine);
  void adopt_parameters();
  void keep_mean_outputs();

  ParameterStore parameters_;
  std::uint64_t parameter_revision_ = 0;
  Eeprom eeprom_;
  std::uint64_t eeprom_revision_ = 0;
  std::uint64_t eeprom_writes_ = 0;
  ModuleMap modules_;
  Cabinet cabinet_;
  std::array<std::uint32_t, max_modules> shorted_now_{};  // the cabinet holds the latched ones
  Zones zones_;
  std::array<bool, max_zones> tuning_bits_{};  // as last written in the control bytes
  int address_;
  int zone_on_bit_;

  bool commissioned_ = false;
  bool powered_ = false;
  bool enabled_ = false;
  bool system_error_ = false;
  std::int64_t now_ticks_ = 0;
  int enabled_ticks_ = 0;
  int off_ticks_ = 0;
  int power_ons_ = 0;
  int silent_ticks_ = 0;
  int refresh_in_ticks_ = 0;
  double hum_gain_k_ = 0;
  double hum_turns_ = 0;

  Coordinator coordinator_;
  AlarmOutputs alarm_outputs_;
  SystemErrors errors_;
  Calendar calendar_;
  EventLog events_;
};

}  // namespace zonetwin::core
