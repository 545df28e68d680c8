// A model's table, for people and programs.
#pragma once

#include <string>

#include "controller_core/model/profile.hpp"
#include "sim/io/document.hpp"

namespace zonetwin::sim {

// `format` is table, csv, json or markdown. Throws InputError for another.
std::string describe_model(const core::Profile& profile, std::string_view format);

Json model_json(const core::Profile& profile);

// The readings that a rail can switch, in the same formats.
std::string describe_readings(const core::Profile& profile, std::string_view format);

}  // namespace zonetwin::sim
