// Models and their parameters, by the names that users give them. These throw InputError.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "controller_core/controller.hpp"

namespace zonetwin::sim {

struct DipSwitch {
  std::string_view name;
  bool core::DipSwitches::*member;
};
inline constexpr std::array<DipSwitch, 4> dip_switches{{
    {"sensor_supervision", &core::DipSwitches::sensor_supervision},
    {"ssr_supervision", &core::DipSwitches::ssr_supervision},
    {"fahrenheit", &core::DipSwitches::fahrenheit},
    {"bumpless", &core::DipSwitches::bumpless},
}};

const core::Profile& find_model(std::string_view name);
void check_zone_count(const core::Profile& profile, int zones);

// By mnemonic, by P number ("P04") or by Elotech code ("0x40"). Null if there is none.
const core::Parameter* match_parameter(const core::Profile& profile, core::Scope scope,
                                       std::string_view name);
const core::Parameter& find_parameter(const core::Profile& profile, core::Scope scope,
                                      std::string_view name);

// Parameters that are given together are written in rising rank, so that those which set the
// others' scale and limits come first.
int write_rank(const core::Parameter& parameter);

// Whether users can name it by a P number or a code.
bool has_number(const core::Profile& profile, const core::Parameter& parameter);
// "0.1 °C", "s", or nothing.
std::string unit_of(const core::Parameter& parameter);

}  // namespace zonetwin::sim
