#include "controller_core/model/profile.hpp"

#include <algorithm>

#include "controller_core/profiles/profiles.hpp"

namespace zonetwin::core {

void Profile::add(Scope scope, std::initializer_list<Parameter> rows) {
  for (Parameter parameter : rows) {
    parameter.scope = scope;
    parameter.row = static_cast<int>(parameters.size());
    parameters.push_back(parameter);
    std::uint8_t& first = rows_[static_cast<std::size_t>(parameter.setting)];
    if (first == 0) first = parameter.row + 1;
  }
}

bool Profile::speaks(std::string_view bus) const {
  return std::find(buses.begin(), buses.end(), bus) != buses.end();
}

const Parameter* Profile::find(Scope scope, std::string_view mnemonic) const {
  for (const Parameter& parameter : parameters) {
    if (parameter.scope == scope && parameter.name == mnemonic) return &parameter;
  }
  return nullptr;
}

const Parameter* Profile::find(Scope scope, int number) const {
  for (const Parameter& parameter : parameters) {
    if (parameter.scope == scope && parameter.number == number) return &parameter;
  }
  return nullptr;
}

std::span<const Profile> profiles() {
  static const std::array all{fp1600(),   fp160(), fp08(),  fp16(),
                              fp16plus(), r2000(), r2100(), r2200()};
  return all;
}

}  // namespace zonetwin::core
