#include "sim/rail/profibus_reader.hpp"

#include <fmt/core.h>

#include "bus_emulators/profibus/start_up.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/device/gsd/gsd.hpp"

namespace zonetwin::sim {

std::shared_ptr<const bus::profibus::Catalogue> read_slave_catalogue(
    const Node& device, const core::Controller& controller) {
  const core::Profile& model = controller.profile();
  const std::optional<Node> gsd = device.find("gsd");
  if (model.profibus_ident == 0) {
    if (gsd) gsd->fail(fmt::format("the {} has no PROFIBUS", model.title));
    return nullptr;
  }
  auto catalogue = std::make_shared<bus::profibus::Catalogue>(bus::profibus::catalogue_of(model));
  if (gsd) {
    const std::filesystem::path file = gsd->file();
    *catalogue = gsd->blame([&] { return read_gsd(read_dos_text(file), file.string()); });
    if (usual_configuration(*catalogue, controller).empty()) {
      gsd->fail(fmt::format("no choice of the modules in {} fits: {}", file.string(),
                            bus::profibus::layouts_text(controller)));
    }
  }
  if (const auto firmware = device.find("firmware")) {
    if (const auto ident = firmware->find("ident")) catalogue->ident = ident->integer(0, 0xFFFF);
  }
  return catalogue;
}

void read_profibus(const Node& entry, const std::vector<Device>& devices, Endpoint& endpoint) {
  if (endpoint.transport.medium == bus::Medium::udp)
    entry.at("transport").fail("PROFIBUS runs on pty, serial or tcp");
  if (!entry.find("parity")) endpoint.transport.parity = bus::Parity::even;
  bus::StationSpec& station = endpoint.station.value();
  for (const int index : station.devices) {
    const Device& device = devices[index];
    if (device.controller.address() == 0) {
      entry.fail(fmt::format("{} has the address 0, but on PROFIBUS it needs one from 1 to {}",
                             in_quotes(device.name), device.controller.profile().addresses.max));
    }
    station.catalogues.push_back(device.slave_catalogue);
  }
}

}  // namespace zonetwin::sim
