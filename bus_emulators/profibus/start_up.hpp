// Judges what a master asks for at start-up, and explains what the diagnosis can only flag.
#pragma once

#include "bus_emulators/profibus/frame.hpp"
#include "bus_emulators/profibus/process_image.hpp"

namespace zonetwin::bus::profibus {

// Takes a Set_Prm, and gives the fault's bit in the diagnosis, or 0.
unsigned check_parameters(const Catalogue& catalogue, const Frame& request, Answer& out);

// Takes a Chk_Cfg. Nothing is a configuration fault.
std::optional<Layout> choose_layout(const Catalogue& catalogue, const core::Controller& device,
                                    const Frame& request, Answer& out);

// For the device's fullest layout that the catalogue has modules for. Empty if it has none.
Bytes usual_configuration(const Catalogue& catalogue, const core::Controller& device);

// "the Feller FP08 with 8 zones takes 20 bytes out and 20 in".
std::string layouts_text(const core::Controller& device);

}  // namespace zonetwin::bus::profibus
