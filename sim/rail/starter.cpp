#include "sim/rail/starter.hpp"

#include <fmt/format.h>

#include "sim/rail/device/models.hpp"
#include "sim/rail/endpoint_reader.hpp"

namespace zonetwin::sim {

std::string starter_text(const core::Profile& model, int zones) {
  using core::Setting;
  check_zone_count(model, zones);
  const auto entry = [&](Setting setting, double value) {
    const core::Parameter* row = model.find(setting);
    return row == nullptr
               ? ""
               : fmt::format("\"{}\": {}", row->name, core::nearest(value / row->scale.factor));
  };
  const std::string mode =
      model.find(Setting::mode) != nullptr ? entry(Setting::mode, 2) : entry(Setting::zone_on, 1);
  const std::string start = fmt::format(R"({{
  "format": 1,
  "devices": [{{
    "name": "oven",
    "model": "{}",
    "address": 1,
    "zones": {},
    "parameters": {{{}}},
    "zone_parameters": {{"{}": {{{}, {}}}}}
  }}],
  "plant": {{"preset": "hot-runner", "ambient_c": 20}})",
                                        model.name, zones, entry(Setting::enable, 1),
                                        zones == 1 ? "1" : fmt::format("1-{}", zones), mode,
                                        entry(Setting::setpoint, 200));

  // The usual endpoints are spelt out, so that there is something to edit.
  std::vector<std::string> endpoints;
  for (const Endpoint& endpoint : read_rail(Document(start + "}", "init").root()).endpoints) {
    endpoints.push_back(fmt::format(R"("{}": {{"protocol": "{}", "transport": "{}", "port": {}}})",
                                    endpoint.name, protocol_name(endpoint),
                                    transport_name(endpoint), endpoint.transport.port));
  }
  return fmt::format("{},\n  \"endpoints\": {{\n    {}\n  }}\n}}\n", start,
                     fmt::join(endpoints, ",\n    "));
}

Rail default_rail() {
  return read_rail(Document(starter_text(find_model("fp1600"), 8), "the built-in rail").root());
}

}  // namespace zonetwin::sim
