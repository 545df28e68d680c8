#include "bus_emulators/profibus/start_up.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus_emulators/profibus/services.hpp"

namespace zonetwin::bus::profibus {
namespace {

using Plugged = std::vector<const Module*>;

bool has_last_part_first(const Layout& layout, const Plugged& plugged) {
  const auto is_last_part = [&](const Module* module) {
    return sizes_of(module->identifiers) == layout.last_part;
  };
  return plugged.size() > 1 && is_last_part(plugged.front()) && !is_last_part(plugged.back());
}

// The names of the modules that the master would have to plug.
std::string advice_on_modules(const Catalogue& catalogue, const core::Controller& device) {
  const Bytes usual = usual_configuration(catalogue, device);
  std::vector<std::string> names;
  for (const Module* module : catalogue.modules_in(usual).value_or(Plugged()))
    names.push_back(fmt::format("\"{}\"", module->name));
  return fmt::format("plug {}, for example", fmt::join(names, " and "));
}

}  // namespace

unsigned check_parameters(const Catalogue& catalogue, const Frame& request, Answer& out) {
  const auto fail = [&](unsigned fault, FindingKind kind, const std::string& cause) {
    out.complain(kind, fmt::format("Set_Prm for slave {} {}", request.destination, cause));
    return fault;
  };
  const std::optional<Parameters> given = read_parameters(request.data);
  if (!given) {
    return fail(diagnosis::parameter_fault, FindingKind::bad_request,
                fmt::format("has {}; it needs at least 7", counted(request.data.size(), "byte")));
  }
  if (given->ident != catalogue.ident) {
    return fail(diagnosis::parameter_fault, FindingKind::wrong_identity,
                fmt::format("has the ident number 0x{:04X}, but the device has 0x{:04X}; {}",
                            given->ident, catalogue.ident,
                            swapped(given->ident) == catalogue.ident
                                ? "send the high byte first"
                                : "check the address, or give the device the project's \"gsd\""));
  }
  if (given->watches && given->watchdog_ms == 0) {
    return fail(diagnosis::parameter_fault, FindingKind::bad_request,
                "switches the watchdog on with a factor of 0");
  }
  if ((given->syncs && !catalogue.can_sync) || (given->freezes && !catalogue.can_freeze)) {
    return fail(diagnosis::not_supported, FindingKind::unsupported_function,
                "asks for sync or freeze, which its GSD file does not offer");
  }
  return 0;
}

std::optional<Layout> choose_layout(const Catalogue& catalogue, const core::Controller& device,
                                    const Frame& request, Answer& out) {
  const std::optional<Sizes> sizes = sizes_of(request.data);
  const auto plugged = catalogue.modules_in(request.data);
  std::string cause;
  if (!sizes) {
    cause = "ends within an identifier";
  } else if (!plugged && !catalogue.takes_any_identifiers) {
    cause = "is not made of the modules in its GSD file, or has too many";
  } else {
    const bool is_one = plugged && plugged->size() == 1;
    cause = fmt::format("{}has {}, but {}",
                        is_one ? fmt::format("is \"{}\", which ", plugged->front()->name) : "",
                        sizes_text(*sizes), layouts_text(device));
    for (const Layout& layout : layouts_of(device.profile(), device.zone_count())) {
      if (layout.sizes != *sizes) continue;
      if (!plugged || !has_last_part_first(layout, *plugged)) return layout;
      cause = fmt::format("begins with \"{}\", which must come last", plugged->front()->name);
    }
  }
  out.complain(
      FindingKind::wrong_modules,
      fmt::format("the configuration [{:02X}] for slave {} {}; {}", fmt::join(request.data, " "),
                  request.destination, cause, advice_on_modules(catalogue, device)));
  return std::nullopt;
}

Bytes usual_configuration(const Catalogue& catalogue, const core::Controller& device) {
  for (const Layout& layout : layouts_of(device.profile(), device.zone_count())) {
    std::optional<Bytes> configuration = catalogue.configuration_with(layout.sizes);
    if (!configuration) continue;
    const Plugged plugged = catalogue.modules_in(*configuration).value_or(Plugged());
    if (has_last_part_first(layout, plugged)) {
      std::rotate(configuration->begin(),
                  configuration->begin() + std::ssize(plugged.front()->identifiers),
                  configuration->end());
    }
    return *std::move(configuration);
  }
  return {};
}

std::string layouts_text(const core::Controller& device) {
  std::vector<std::string> sizes;
  for (const Layout& layout : layouts_of(device.profile(), device.zone_count()))
    sizes.push_back(sizes_text(layout.sizes));
  return fmt::format("the {} with {} takes {}", device.profile().title,
                     counted(device.zone_count(), "zone"), fmt::join(sizes, ", or "));
}

}  // namespace zonetwin::bus::profibus
