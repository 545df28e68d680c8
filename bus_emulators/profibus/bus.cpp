#include "bus_emulators/profibus/bus.hpp"

#include "bus_emulators/profibus/decode.hpp"
#include "bus_emulators/profibus/segment.hpp"

namespace zonetwin::bus::profibus {

const Protocol protocol{
    .name = "profibus-dp",
    .usual_medium = Medium::pty,
    .usual_port = 12348,
    .options = {&delay_cycles, 1},
    .framing = [](const StationSpec&, const ConstDevices&) { return framing(); },
    .start = [](const StationSpec& spec) { return Session(Segment(spec)); },
    .decode = [](const StationSpec&, const ConstDevices& devices, ByteView request,
                 ByteView reply) { return decode(devices, request, reply); },
    .is_fitted_to = [](const core::Profile& model) { return model.profibus_ident != 0; },
    .topic_of = topic_of};

}  // namespace zonetwin::bus::profibus
