#include "sim/rail/profinet_reader.hpp"

#include <fmt/core.h>

#include "sim/io/text_file.hpp"
#include "sim/rail/device/gsdml/gsdml.hpp"

namespace zonetwin::sim {
namespace {

namespace pn = bus::profinet;

void check_station_name(const Node& place, std::string_view name, std::string_view advice) {
  if (const std::string_view fault = pn::name_fault(name); !fault.empty())
    place.fail(fmt::format("{} cannot be a station's name: {}{}", in_quotes(name), fault, advice));
}

void check_unique(const Node& entry, const Endpoint& endpoint, const Endpoint& other) {
  if (!other.profinet || other.transport.interface_name != endpoint.transport.interface_name)
    return;
  const pn::Setup& a = endpoint.profinet.value();
  const pn::Setup& b = *other.profinet;
  const std::string_view shared =
      a.mac == b.mac                                                                 ? "mac"
      : !a.settings.name.empty() && a.settings.name == b.settings.name               ? "station"
      : a.settings.ip.address != 0 && a.settings.ip.address == b.settings.ip.address ? "ip"
                                                                                     : "";
  if (!shared.empty()) {
    entry.find(shared).value_or(entry).fail(
        fmt::format("the endpoint {} has the same \"{}\" on this interface; give each its own",
                    in_quotes(other.name), shared));
  }
}

}  // namespace

std::shared_ptr<const pn::Catalogue> read_catalogue(const Node& device,
                                                    const core::Profile& model) {
  const std::optional<Node> gsdml = device.find("gsdml");
  if (model.profinet_device_id == 0) {
    if (gsdml) gsdml->fail(fmt::format("the {} has no PROFINET", model.title));
    return nullptr;
  }
  auto catalogue = std::make_shared<pn::Catalogue>(catalogue_of(model));
  if (gsdml) {
    const std::filesystem::path file = gsdml->file();
    *catalogue = gsdml->blame(
        [&] { return read_gsdml(read_text(file), file.string(), catalogue->image_size); });
  }
  if (const auto firmware = device.find("firmware")) {
    if (const auto id = firmware->find("vendor_id")) catalogue->vendor_id = id->integer(0, 0xFFFF);
    if (const auto id = firmware->find("device_id")) catalogue->device_id = id->integer(0, 0xFFFF);
  }
  return catalogue;
}

void read_name_and_address(const Node& entry, pn::Settings& settings) {
  if (const auto name = entry.find("station")) {
    check_station_name(*name, name->text(), "");
    settings.name = name->text();
  }
  if (const auto ip = entry.find("ip")) {
    const std::optional<pn::IpSuite> suite = pn::parse_suite(ip->text());
    if (!suite) {
      ip->fail(fmt::format(
          "{} is not a host's address with the length of its mask, as in \"192.168.0.10/24\"",
          in_quotes(ip->text())));
    }
    settings.ip = *suite;
  }
}

void read_profinet(const Node& entry, const Device& device, const std::vector<Endpoint>& earlier,
                   Endpoint& endpoint) {
  const Node interface_name = entry.at("interface");
  if (interface_name.text().empty())
    interface_name.fail("name a network interface, such as \"eth1\"");
  endpoint.transport.interface_name = interface_name.text();
  pn::Setup setup{device.catalogue, {}, {device.name}};
  if (!entry.find("station"))
    check_station_name(entry, device.name, "; give the endpoint a \"station\"");
  read_name_and_address(entry, setup.settings);
  setup.mac =
      pn::mac_from(fmt::format("{}/{}/{}", endpoint.name, device.name, setup.settings.name));
  if (const auto mac = entry.find("mac")) {
    setup.mac = pn::parse_mac(mac->text()).value_or(pn::Mac());
    if (bus::is_zero(setup.mac) || pn::is_group(setup.mac)) {
      mac->fail(fmt::format("{} is not one station's MAC address, as in \"02:00:00:00:00:01\"",
                            in_quotes(mac->text())));
    }
  }
  endpoint.profinet = std::move(setup);
  for (const Endpoint& other : earlier) check_unique(entry, endpoint, other);
}

}  // namespace zonetwin::sim
