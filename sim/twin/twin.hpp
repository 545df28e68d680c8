// Controllers, plant and endpoints, joined. A twin is a value, and a copy is a checkpoint: the same
// rail, seed and inputs always give the same result.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "bus_emulators/profibus/slave.hpp"
#include "sim/twin/faults/catalogue.hpp"
#include "sim/twin/findings.hpp"
#include "sim/twin/harness.hpp"

namespace zonetwin::sim {

// A fault that began or ended.
struct FaultEvent {
  Ticks tick;
  const FaultKind* kind;
  Site site;
  bool began;
};

class Twin {
 public:
  Twin(std::shared_ptr<const Rail> rail, std::uint64_t seed);

  // A copy that is made in steps. `between` them, clients may use the original's buses.
  Twin(const Twin& original, const std::function<void()>& between);

  // One tick of 100 ms.
  void step();

  const Rail& rail() const { return *rail_; }
  std::uint64_t seed() const { return seed_; }
  Ticks now() const { return now_; }
  std::span<const core::Controller> devices() const { return devices_; }
  core::Controller& device(int index) { return devices_[index]; }
  const core::Outputs& outputs(int device) const { return terminals_[device].outputs; }
  const thermal::Plant& plant() const { return plant_; }

  // The switches and inputs around a device.
  const core::Cabinet& cabinet(int device) const { return cabinets_[device]; }
  core::Cabinet& cabinet(int device) { return cabinets_[device]; }
  void set_mains(const thermal::Mains& mains);
  void set_ambient_c(double ambient_c);
  void set_temperature_c(int load, double temperature_c) {
    plant_.set_temperature_c(load, temperature_c);
  }
  void set_process_level(int input, double level) { plant_.set_process_level(input, level); }
  void power_cycle(int device);

  // A fault replaces one of its kind at its site.
  void inject(std::span<const Fault> faults);
  void inject(const Fault& fault) { inject({&fault, 1}); }
  // Ends the faults for which `matches` is true.
  void clear(const std::function<bool(const Fault&)>& matches);
  const std::vector<Fault>& faults() const { return faults_; }
  const std::deque<FaultEvent>& fault_events() const { return fault_events_; }

  // These take the place of a bus endpoint in the rail's endpoints.
  bus::Framing framing(int endpoint) const { return ports_[endpoint].station->framing(devices_); }
  int request_delay_ms(int endpoint) { return ports_[endpoint].link.delay_ms(Direction::request); }
  bus::Delivery exchange(int endpoint, bus::ByteView request);
  std::int64_t request_count(int endpoint) const { return ports_[endpoint].requests; }

  const Link& link(int endpoint) const { return ports_[endpoint].link; }

  // Whether a fieldbus's master is in data exchange. Each connection begins with a fresh image.
  bool is_connected(int endpoint) const;
  void set_connected(int endpoint, bool connected);
  // PROFIBUS slaves connect by their frames alone. Dropping one is what its watchdog does.
  bus::profibus::SlaveStatus slave_status(int endpoint, int slave) const;
  void drop_slave(int endpoint, int slave);
  // For a checkpoint that meets masters which have moved on.
  void forget_frame_counts();

  // Whether it takes new connections, and how often it has lost those that it had.
  bool has_power(int endpoint) const;
  bool accepts(int endpoint) const;
  int outages(int endpoint) const { return ports_[endpoint].outages; }
  // Grows whenever those may have changed.
  int line_changes() const { return line_changes_; }
  void complain(int endpoint, const bus::Answer& answer) {
    findings_.note(endpoint, answer, devices_);
  }

  const Findings& findings() const { return findings_; }
  void set_findings(const Findings& findings) { findings_ = findings; }

 private:
  struct Port {
    std::optional<bus::Station> station;  // none for HTTP
    Link link;
    std::int64_t requests = 0;
    int outages = 0;
    bool connected = false;
  };

  void apply_faults(std::span<const Fault> changed);
  void apply_faults(const Site& site, const FaultEffects& effects);
  bus::Answer answer(int endpoint, const Link::Arrival& arrival);
  void power_off(int device);
  void note(const Fault& fault, bool began);
  void expect_end(const Fault& fault);
  void update_cabinets();
  void power_on(int device);

  std::shared_ptr<const Rail> rail_;
  std::shared_ptr<const Harness> harness_;
  std::uint64_t seed_;
  Ticks now_ = 0;
  std::vector<core::Controller> devices_;
  std::vector<core::Cabinet> cabinets_;
  std::vector<Terminals> terminals_;
  thermal::Plant plant_;
  std::vector<thermal::Slots> heat_, cool_;
  std::vector<Port> ports_;
  std::vector<Fault> faults_;
  Ticks next_expiry_ = -1;
  std::deque<FaultEvent> fault_events_;
  Findings findings_;
  int line_changes_ = 0;
  std::vector<std::int64_t> bus_writes_;  // for each device, the exchanges that may have changed it
};

// In simulated time. None before any has passed.
std::optional<double> eeprom_writes_per_day(const Twin& twin, const core::Controller& device);

}  // namespace zonetwin::sim
