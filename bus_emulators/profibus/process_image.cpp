#include "bus_emulators/profibus/process_image.hpp"

#include <fmt/core.h>

#include "bus_emulators/cyclic/decode.hpp"
#include "bus_emulators/elotech/bus.hpp"
#include "bus_emulators/elotech/decode.hpp"

namespace zonetwin::bus::profibus {

std::vector<Layout> layouts_of(const core::Profile& model, int zones) {
  if (!elotech::protocol.reaches(model))
    return {{"10 words in and out", {cyclic::image_size, cyclic::image_size}}};
  const auto layout = [&](std::string name, elotech::Module module) {
    return Layout{
        std::move(name),
        {static_cast<int>(module.request_size(zones)), static_cast<int>(module.reply_size(zones))},
        module};
  };
  std::vector layouts{layout(fmt::format("{} - channel process + parameter", zones), {true, true}),
                      layout(fmt::format("{} - channel process data", zones), {true, false}),
                      layout("parameter channel", {false, true})};
  layouts.front().last_part = layouts.back().sizes;
  return layouts;
}

Catalogue catalogue_of(const core::Profile& model) {
  Catalogue catalogue{.ident = model.profibus_ident, .takes_any_identifiers = true};
  for (const int zones : model.zone_counts) {
    for (const Layout& layout : layouts_of(model, zones)) {
      if (!catalogue.configuration_with(layout.sizes))
        catalogue.modules.push_back({layout.name, identifiers_for(layout.sizes)});
    }
  }
  return catalogue;
}

ProcessImage::ProcessImage(const Layout& layout, int delay_cycles) : sizes_(layout.sizes) {
  if (layout.module) {
    elotech_.emplace(*layout.module, delay_cycles);
  } else {
    feller_.emplace(delay_cycles);
  }
}

Bytes ProcessImage::exchange(core::Controller& device, ByteView outputs, Answer& out) {
  const auto run = [&](auto& exchange) {
    return outputs.empty() ? exchange.rest(device, out) : exchange.answer(device, outputs, out);
  };
  if (feller_) run(*feller_);
  if (elotech_) run(*elotech_);
  return std::exchange(out.reply, {});
}

Decoded decode_images(const core::Controller& device, ByteView outputs, ByteView inputs) {
  for (const Layout& layout : layouts_of(device.profile(), device.zone_count())) {
    if (outputs.empty() ? std::ssize(inputs) != layout.sizes.inputs
                        : std::ssize(outputs) != layout.sizes.outputs)
      continue;
    const Bytes zeros(layout.sizes.outputs);
    const ByteView sent = outputs.empty() ? zeros : outputs;
    Decoded words = layout.module ? elotech::decode(device, *layout.module, sent, inputs)
                                  : cyclic::decode(device, sent, inputs);
    if (outputs.empty()) words.request = "no outputs";
    return words;
  }
  return {counted(outputs.size(), "byte"), counted(inputs.size(), "byte")};
}

}  // namespace zonetwin::bus::profibus
