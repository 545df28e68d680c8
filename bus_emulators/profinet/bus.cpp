#include "bus_emulators/profinet/bus.hpp"

#include "bus_emulators/cyclic/bus.hpp"

namespace zonetwin::bus::profinet {

const Protocol protocol{
    .name = "profinet",
    .usual_medium = Medium::ethernet,
    .carries_images = true,
    .options = {&delay_cycles, 1},
    .framing = [](const StationSpec& spec,
                  const ConstDevices& devices) { return cyclic::protocol.framing(spec, devices); },
    .start = [](const StationSpec& spec) { return cyclic::protocol.start(spec); },
    .decode = [](const StationSpec& spec, const ConstDevices& devices, ByteView request,
                 ByteView reply) { return cyclic::protocol.decode(spec, devices, request, reply); },
    .is_fitted_to = [](const core::Profile& model) { return model.profinet_device_id != 0; },
    .topic_of =
        [](const ConstDevices&, ByteView image) {
          return Topic{Topic::Kind::images, 0, image};
        }};

}  // namespace zonetwin::bus::profinet
