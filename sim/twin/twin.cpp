#include "sim/twin/twin.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "bus_emulators/profibus/segment.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t fault_events_kept = 256;
constexpr std::uint64_t first_link_stream = 1U << 20U;  // the sensors have the streams below

Link::Cargo cargo_of(const Endpoint& endpoint) {
  if (endpoint.slave_count() > 0) return Link::Cargo::framed_images;
  return endpoint.station && endpoint.station->protocol->carries_images ? Link::Cargo::images
                                                                        : Link::Cargo::telegrams;
}

}  // namespace

Twin::Twin(std::shared_ptr<const Rail> rail, std::uint64_t seed)
    : rail_(std::move(rail)),
      harness_(std::make_shared<const Harness>(rail_->wiring)),
      seed_(seed),
      terminals_(rail_->devices.size()),
      plant_(rail_->plant, seed),
      heat_(plant_.loads()),
      cool_(plant_.loads()),
      bus_writes_(rail_->devices.size()) {
  devices_.reserve(rail_->devices.size());
  for (const Device& device : rail_->devices) {
    devices_.push_back(device.controller);
    cabinets_.push_back(device.controller.cabinet());
  }
  for (const Endpoint& endpoint : rail_->endpoints) {
    ports_.push_back({std::nullopt, Link(endpoint.transport.medium, cargo_of(endpoint), seed,
                                         first_link_stream + ports_.size())});
    if (endpoint.station) ports_.back().station.emplace(*endpoint.station);
  }
  update_cabinets();
  for (int device = 0; device < static_cast<int>(devices_.size()); ++device) power_on(device);
}

Twin::Twin(const Twin& original, const std::function<void()>& between)
    : rail_(original.rail_),
      harness_(original.harness_),
      seed_(original.seed_),
      now_(original.now_),
      cabinets_(original.cabinets_),
      terminals_(original.terminals_),
      plant_(original.plant_),
      heat_(original.heat_),
      cool_(original.cool_),
      faults_(original.faults_),
      next_expiry_(original.next_expiry_),
      fault_events_(original.fault_events_),
      line_changes_(original.line_changes_) {
  devices_.reserve(original.devices_.size());
  for (std::size_t i = 0; i < original.devices_.size(); ++i) {
    between();
    devices_.push_back(original.devices_[i]);
    bus_writes_.push_back(original.bus_writes_[i]);
  }
  // All that a client can change is taken last, in one go.
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    if (bus_writes_[i] != original.bus_writes_[i]) devices_[i] = original.devices_[i];
  }
  ports_ = original.ports_;
  findings_ = original.findings_;
}

void Twin::step() {
  harness_->feed_inputs(plant_, devices_, terminals_);
  for (std::size_t i = 0; i < devices_.size(); ++i)
    devices_[i].step(terminals_[i].inputs, terminals_[i].outputs);
  harness_->collect_outputs(terminals_, heat_, cool_, plant_.supply());
  plant_.step(heat_, cool_);
  ++now_;
  if (now_ == next_expiry_) clear([&](const Fault& fault) { return fault.until == now_; });
  if (now_ % ticks_per_second == 0) findings_.review(devices_);
}

void Twin::update_cabinets() {
  const thermal::Mains& mains = plant_.mains();
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    core::Cabinet& cabinet = cabinets_[i];
    for (std::size_t phase = 0; phase < 3; ++phase)
      cabinet.phase_v[phase] = mains.phases[phase].voltage_v();
    cabinet.mains_hz = mains.frequency_hz;
    cabinet.hum_k = mains.hum_k;
    cabinet.terminals_c = plant_.network().ambient_c();
    devices_[i].set_cabinet(cabinet);
  }
}

void Twin::set_mains(const thermal::Mains& mains) {
  plant_.set_mains(mains);
  update_cabinets();
}

void Twin::set_ambient_c(double ambient_c) {
  plant_.set_ambient_c(ambient_c);
  update_cabinets();
}

void Twin::power_on(int device) {
  harness_->feed_inputs(plant_, devices_, terminals_);
  devices_[device].power_on(terminals_[device].inputs);
  ++line_changes_;
}

void Twin::power_cycle(int device) {
  if (!devices_[device].powered()) return;
  power_off(device);
  power_on(device);
}

bool Twin::has_power(int endpoint) const {
  const Endpoint& spec = rail_->endpoints[endpoint];
  return !spec.station || spec.keeps_connections ||
         std::ranges::any_of(spec.station->devices,
                             [&](int device) { return devices_[device].powered(); });
}

bool Twin::accepts(int endpoint) const {
  return has_power(endpoint) && !ports_[endpoint].link.refuses();
}

void Twin::power_off(int device) {
  devices_[device].power_off();
  for (int endpoint = 0; endpoint < std::ssize(ports_); ++endpoint) {
    if (has_power(endpoint)) continue;
    ++ports_[endpoint].outages;
    ports_[endpoint].connected = false;
  }
  ++line_changes_;
}

void Twin::set_connected(int endpoint, bool connected) {
  Port& port = ports_[endpoint];
  if (connected && !port.connected) port.station.value().restart();
  port.connected = connected;
}

bool Twin::is_connected(int endpoint) const {
  for (int slave = 0; slave < rail_->endpoints[endpoint].slave_count(); ++slave) {
    if (slave_status(endpoint, slave).is_connected) return true;
  }
  return ports_[endpoint].connected;
}

bus::profibus::SlaveStatus Twin::slave_status(int endpoint, int slave) const {
  const bus::Station& station = ports_[endpoint].station.value();
  return station.session_as<bus::profibus::Segment>()->slaves[slave].status(
      devices_[station.spec().devices[slave]]);
}

void Twin::drop_slave(int endpoint, int slave) {
  ports_[endpoint].station.value().session_as<bus::profibus::Segment>()->slaves[slave].drop();
}

void Twin::forget_frame_counts() {
  for (Port& port : ports_) {
    auto* segment = port.station ? port.station->session_as<bus::profibus::Segment>() : nullptr;
    if (segment == nullptr) continue;
    for (bus::profibus::Slave& slave : segment->slaves) slave.forget_requests();
  }
}

bus::Delivery Twin::exchange(int endpoint, bus::ByteView request) {
  Port& port = ports_[endpoint];
  ++port.requests;
  int wait_bits = 0;
  bus::Delivery delivery = port.link.carry(request, [&](const Link::Arrival& arrival) {
    bus::Answer given = answer(endpoint, arrival);
    wait_bits = given.wait_bits;
    return std::move(given.reply);
  });
  delivery.wait_bits = wait_bits;
  return delivery;
}

bus::Answer Twin::answer(int endpoint, const Link::Arrival& arrival) {
  bus::Station& station = ports_[endpoint].station.value();
  const bus::StationSpec& spec = station.spec();
  if (arrival.exception != 0) {
    bus::Bytes refusal =
        spec.protocol->exception({devices_, spec.devices}, arrival.bytes, arrival.exception);
    if (!refusal.empty()) return {std::move(refusal)};
  }
  const bool has_slaves = !spec.catalogues.empty();
  if (has_slaves) station.session_as<bus::profibus::Segment>()->stall = arrival.stall;
  bus::Answer given = station.answer(devices_, arrival.bytes);
  if (!arrival.is_intact)
    std::erase_if(given.complaints, [](const bus::Complaint& one) { return one.is_of_noise; });
  findings_.note(endpoint, given, devices_);
  // Not all that an image changes is among the writes.
  if (spec.protocol->carries_images || has_slaves) {
    for (const int device : spec.devices) ++bus_writes_[device];
  }
  for (const bus::AcceptedWrite& write : given.writes)
    ++bus_writes_[write.device - devices_.data()];
  return given;
}

void Twin::note(const Fault& fault, bool began) {
  if (fault_events_.size() == fault_events_kept) fault_events_.pop_front();
  fault_events_.push_back({now_, fault.kind, fault.site, began});
}

void Twin::inject(std::span<const Fault> faults) {
  std::set<std::pair<Site, const FaultKind*>> replaced;
  for (const Fault& fault : faults) replaced.emplace(fault.site, fault.kind);
  std::erase_if(faults_, [&](const Fault& other) {
    return replaced.contains({other.site, other.kind});
  });
  for (const Fault& fault : faults) {
    faults_.push_back(fault);
    note(fault, true);
    expect_end(fault);
  }
  apply_faults(faults);
}

void Twin::clear(const std::function<bool(const Fault&)>& matches) {
  const auto first_ended =
      std::stable_partition(faults_.begin(), faults_.end(), std::not_fn(matches));
  const std::vector<Fault> ended(first_ended, faults_.end());
  faults_.erase(first_ended, faults_.end());
  for (const Fault& fault : ended) note(fault, false);
  apply_faults(ended);
  next_expiry_ = -1;
  for (const Fault& fault : faults_) expect_end(fault);
}

void Twin::expect_end(const Fault& fault) {
  if (fault.until && (next_expiry_ < 0 || *fault.until < next_expiry_)) next_expiry_ = *fault.until;
}

void Twin::apply_faults(std::span<const Fault> changed) {
  std::multimap<Site, const Fault*> by_site;
  for (const Fault& fault : faults_) by_site.emplace(fault.site, &fault);
  for (const Fault& one : changed) {
    const Site& site = one.site;
    FaultEffects effects{site.kind == SiteKind::load ? rail_->plant.loads[site.index].heater_w : 0};
    const auto [first, end] = by_site.equal_range(site);
    for (auto there = first; there != end; ++there)
      there->second->kind->apply(*there->second, effects);
    apply_faults(site, effects);
  }
}

void Twin::apply_faults(const Site& site, const FaultEffects& effects) {
  const int index = site.index;
  switch (site.kind) {
    case SiteKind::load: return plant_.set_faults(index, effects.load);
    case SiteKind::endpoint: ++line_changes_; return ports_[index].link.set_faults(effects.link);
    case SiteKind::phase: {
      thermal::Mains mains = plant_.mains();
      mains.phases[index].sag_factor = effects.phase.sag_factor;
      mains.phases[index].outage = effects.phase.outage;
      return set_mains(mains);
    }
    case SiteKind::module:
      cabinets_[index].modules[site.module] = effects.module;
      return devices_[index].set_cabinet(cabinets_[index]);
    case SiteKind::device:
      cabinets_[index].hardware_fault = effects.hardware_fault;
      cabinets_[index].storage_failed = effects.storage_failed;
      cabinets_[index].output_supply_lost = effects.output_supply_lost;
      devices_[index].set_cabinet(cabinets_[index]);
      if (effects.power_off && devices_[index].powered()) power_off(index);
      if (!effects.power_off && !devices_[index].powered()) power_on(index);
  }
}

std::optional<double> eeprom_writes_per_day(const Twin& twin, const core::Controller& device) {
  if (twin.now() == 0) return std::nullopt;
  return static_cast<double>(device.eeprom_writes()) * 24 * 3600 / to_seconds(twin.now());
}

}  // namespace zonetwin::sim
