// GSDML, the XML in which engineering tools learn of a PROFINET device.
#pragma once

#include <string>

#include "bus_emulators/profinet/catalogue.hpp"
#include "controller_core/model/profile.hpp"

namespace zonetwin::sim {

// The twin's own. Throws InputError for a model without PROFINET.
bus::profinet::Catalogue catalogue_of(const core::Profile& model);

// The file for it, and the name that the tools demand.
std::string gsdml_text(const core::Profile& model);
std::string gsdml_file_name(const core::Profile& model);

// Takes the ids and modules of any version. Throws InputError with `name` and the line, also if no
// choice of its modules has `image_size` bytes each way.
bus::profinet::Catalogue read_gsdml(const std::string& text, const std::string& name,
                                    int image_size);

}  // namespace zonetwin::sim
