// The raw values of a model's stored parameters, and their physical meaning.
// A device's parameter ignores the `zone` argument. Zones count from 0.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "controller_core/model/profile.hpp"

namespace zonetwin::core {

class ParameterStore {
 public:
  // `zones` is the size of a built-in device; a modular one has room for all that it can have.
  ParameterStore(std::shared_ptr<const Profile> profile, int zones);

  const Profile& profile() const { return *profile_; }
  int capacity() const { return capacity_; }

  int raw(int zone, const Parameter& parameter) const { return values_[slot(zone, parameter)]; }
  void set_raw(int zone, const Parameter& parameter, int raw) {
    values_[slot(zone, parameter)] = raw;
  }
  int factory(int zone, const Parameter& parameter) const;
  void load_factory();

  // A setting in physical units. One that the model lacks has the value that turns it off.
  double value(int zone, Setting setting) const;
  int whole(int zone, Setting setting) const;
  int tenths(int zone, Setting setting) const;
  bool flag(int zone, Setting setting) const { return value(zone, setting) != 0; }

  // These depend on other parameters: the sensor type, and the lowest and highest setpoint.
  double factor(int zone, const Parameter& parameter) const;
  Limits limits(int zone, const Parameter& parameter) const;
  int to_raw(int zone, const Parameter& parameter, double value) const;
  // Null on a modular device, where the module decides.
  const SensorType* sensor_type(int zone) const;

  // Whether the table's own limits allow a value, whatever the other parameters are.
  bool could_hold(int zone, const Parameter& parameter, int raw) const;

  bool operator==(const ParameterStore& other) const { return values_ == other.values_; }

 private:
  std::size_t slot(int zone, const Parameter& parameter) const {
    return parameter.row * capacity_ + (parameter.scope == Scope::zone ? zone : 0);
  }
  int fineness(int zone, const Parameter& parameter) const;

  std::shared_ptr<const Profile> profile_;
  int capacity_;
  std::vector<std::int32_t> values_;
};

}  // namespace zonetwin::core
