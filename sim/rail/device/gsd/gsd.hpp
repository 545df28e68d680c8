// GSD, the text file in which engineering tools learn of a PROFIBUS slave.
#pragma once

#include <string>

#include "bus_emulators/profibus/catalogue.hpp"
#include "controller_core/model/profile.hpp"

namespace zonetwin::sim {

// The twin's own file, and the name that the tools demand. Models with one ident number share
// both. Throws InputError for a model without PROFIBUS.
std::string gsd_text(const core::Profile& model);
std::string gsd_file_name(const core::Profile& model);

// Takes ident number, abilities and modules. Throws InputError with `name` and the line.
bus::profibus::Catalogue read_gsd(std::string_view text, const std::string& name);

}  // namespace zonetwin::sim
