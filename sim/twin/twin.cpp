#include "sim/twin/twin.hpp"

#include <algorithm>

namespace zonetwin::sim {
namespace {

constexpr std::size_t fault_events_kept = 256;
constexpr std::uint64_t first_link_stream = 1U << 20U;  // the sensors have the streams below

}  // namespace

Twin::Twin(std::shared_ptr<const Rail> rail, std::uint64_t seed)
    : rail_(std::move(rail)),
      harness_(std::make_shared<const Harness>(rail_->wiring)),
      seed_(seed),
      terminals_(rail_->devices.size()),
      plant_(rail_->plant, seed),
      heat_(plant_.loads()),
      cool_(plant_.loads()) {
  devices_.reserve(rail_->devices.size());
  for (const Device& device : rail_->devices) {
    devices_.push_back(device.controller);
    cabinets_.push_back(device.controller.cabinet());
  }
  for (const Endpoint& endpoint : rail_->endpoints) {
    const bool datagrams = endpoint.transport.medium == bus::Medium::udp;
    const bool images = endpoint.station && endpoint.station->protocol->carries_images;
    ports_.push_back(
        {std::nullopt, Link(datagrams, images, seed, first_link_stream + ports_.size())});
    if (endpoint.station) ports_.back().station.emplace(*endpoint.station);
  }
  update_cabinets();
  for (int device = 0; device < static_cast<int>(devices_.size()); ++device) power_on(device);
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

void Twin::set_cabinet(int device, const core::Cabinet& cabinet) {
  cabinets_[device] = cabinet;
  devices_[device].set_cabinet(cabinet);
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
}

void Twin::power_cycle(int device) {
  if (!devices_[device].powered()) return;
  devices_[device].power_off();
  power_on(device);
}

bus::Delivery Twin::exchange(int endpoint, bus::ByteView request) {
  Port& port = ports_[endpoint];
  ++port.requests;
  return port.link.carry(request, [this, endpoint](bus::ByteView arrived) {
    bus::Answer answer = ports_[endpoint].station->answer(devices_, arrived);
    findings_.note(endpoint, answer, devices_);
    return std::move(answer.reply);
  });
}

void Twin::note(const Fault& fault, bool began) {
  if (fault_events_.size() == fault_events_kept) fault_events_.pop_front();
  fault_events_.push_back({now_, fault.kind, fault.site, began});
}

void Twin::inject(const Fault& fault) {
  std::erase_if(faults_, [&](const Fault& other) {
    return other.kind == fault.kind && other.site == fault.site;
  });
  faults_.push_back(fault);
  note(fault, true);
  expect_end(fault);
  apply_faults(fault.site);
}

void Twin::clear(const std::function<bool(const Fault&)>& matches) {
  const auto first_ended =
      std::stable_partition(faults_.begin(), faults_.end(), std::not_fn(matches));
  const std::vector<Fault> ended(first_ended, faults_.end());
  faults_.erase(first_ended, faults_.end());
  for (const Fault& fault : ended) {
    note(fault, false);
    apply_faults(fault.site);
  }
  next_expiry_ = -1;
  for (const Fault& fault : faults_) expect_end(fault);
}

void Twin::expect_end(const Fault& fault) {
  if (fault.until && (next_expiry_ < 0 || *fault.until < next_expiry_)) next_expiry_ = *fault.until;
}

void Twin::apply_faults(const Site& site) {
  const int index = site.index;
  FaultEffects effects{site.kind == SiteKind::load ? rail_->plant.loads[index].heater_w : 0};
  for (const Fault& fault : faults_) {
    if (fault.site == site) fault.kind->apply(fault, effects);
  }
  switch (site.kind) {
    case SiteKind::load: return plant_.set_faults(index, effects.load);
    case SiteKind::endpoint: return ports_[index].link.set_faults(effects.link);
    case SiteKind::phase: {
      thermal::Mains mains = plant_.mains();
      effects.phase.supply_v = mains.phases[index].supply_v;
      mains.phases[index] = effects.phase;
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
      if (effects.power_off && devices_[index].powered()) devices_[index].power_off();
      if (!effects.power_off && !devices_[index].powered()) power_on(index);
  }
}

}  // namespace zonetwin::sim
