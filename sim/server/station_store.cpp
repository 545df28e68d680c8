#include "sim/server/station_store.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>

#include "sim/io/platform/files.hpp"
#include "sim/rail/profinet_reader.hpp"

namespace zonetwin::sim {
namespace {

namespace pn = bus::profinet;

constexpr std::array<const char*, 3> label_keys{"im1", "im2", "im3"};

}  // namespace

void read_station_settings(const Node& entry, pn::Settings& settings) {
  entry.allow({"station", "ip", "gateway", label_keys[0], label_keys[1], label_keys[2]});
  read_name_and_address(entry, settings);
  if (const auto gateway = entry.find("gateway")) {
    const std::optional<std::uint32_t> address = pn::parse_ip(gateway->text());
    settings.ip.gateway = address.value_or(0);
    if (!address || !settings.ip.is_valid())
      gateway->fail("this is no IP address in the station's subnet");
  }
  for (std::size_t i = 0; i < label_keys.size(); ++i) {
    const auto label = entry.find(label_keys[i]);
    if (!label) continue;
    settings.labels[i] = label->blame([&] { return parse_hex(label->text()); });
    if (settings.labels[i].size() > pn::label_sizes[i])
      label->fail(fmt::format("this record has {} bytes", pn::label_sizes[i]));
  }
}

// No device may be named "endpoint", so no EEPROM has this file.
StationStore::StationStore(const std::filesystem::path& state_folder, Rail& rail)
    : file_(state_folder / "endpoint.json"),
      stored_(std::make_shared<Json>(Json{{"format", 1}, {"stations", Json::object()}})) {
  try {
    const auto document = std::filesystem::exists(file_) ? Document::read(file_) : nullptr;
    if (document) {
      check_format(document->root());
      document->root().allow({"format", "stations"});
      document->root().at("stations").members();
      *stored_ = document->root().json();
    }
    for (int i = 0; i < std::ssize(rail.endpoints); ++i) {
      Endpoint& endpoint = rail.endpoints[i];
      if (!endpoint.profinet) continue;
      if (const auto entry =
              document ? document->root().at("stations").find(endpoint.name) : std::nullopt) {
        read_station_settings(*entry, endpoint.profinet->settings);
        spdlog::info("{} starts with the settings in {}", endpoint.name, file_.string());
      }
      known_[i] = endpoint.profinet->settings;
    }
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}\nThe state file is left as it is. Mend it, or move it away to start from "
                    "the rail's values.",
                    error.what()));
  }
}

void StationStore::on_station_settings(const Twin& twin, int endpoint,
                                       const pn::Settings& settings) {
  const pn::Settings before = std::exchange(known_[endpoint], settings);
  if (settings == before) return;
  Json& entry = (*stored_)["stations"][twin.rail().endpoints[endpoint].name];
  if (settings.name != before.name) entry["station"] = settings.name;
  if (settings.ip != before.ip) {
    entry["ip"] = pn::suite_text(settings.ip);
    entry["gateway"] = pn::ip_text(settings.ip.gateway);
  }
  for (std::size_t i = 0; i < label_keys.size(); ++i) {
    if (settings.labels[i] != before.labels[i])
      entry[label_keys[i]] = format_hex(settings.labels[i]);
  }
  try {
    platform::replace_durably(file_, to_text(*stored_, 2) + "\n");
  } catch (const InputError& error) {
    throw std::runtime_error(
        fmt::format("{}; stopping, as a station's settings could not be kept", error.what()));
  }
}

}  // namespace zonetwin::sim
