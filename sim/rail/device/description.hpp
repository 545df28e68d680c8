// A model's table, for people and programs.
#pragma once

#include <string>

#include "controller_core/model/profile.hpp"
#include "sim/io/document.hpp"

namespace zonetwin::sim {

// `format` is table, csv, json or markdown. Throws InputError for another.
std::string describe_model(const core::Profile& profile, std::string_view format);

Json model_json(const core::Profile& profile);

}  // namespace zonetwin::sim
