#include "sim/server/state_folder.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>
#include <set>

#include "sim/io/platform/files.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/platform/system_files.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/device/eeprom_json.hpp"

namespace zonetwin::sim {

StateFolder::StateFolder(std::filesystem::path folder)
    : folder_(std::move(folder)), lock_(folder_, "state folder") {}

// A name has no slash, so the file is always in the folder.
std::filesystem::path StateFolder::file_of(std::string_view device) const {
  return folder_ / (platform::file_name_for(device) + ".json");
}

void StateFolder::load(Rail& rail) const {
  auto source = std::make_shared<Json>(*rail.source);
  std::set<std::filesystem::path> files;
  for (std::size_t i = 0; i < rail.devices.size(); ++i) {
    Device& device = rail.devices[i];
    const std::filesystem::path file = file_of(device.name);
    if (!files.insert(platform::folded(file)).second) {
      throw InputError(fmt::format(
          "{}: two devices would share this file, as their names differ only in case; rename one",
          file.string()));
    }
    if (!std::filesystem::exists(file)) continue;
    try {
      const auto document = Document::read(file);
      device.controller.load_eeprom(read_eeprom(document->root(), device.controller));
      (*source)["devices"][i]["eeprom"] = document->root().json();
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("{}\nThe state file is left as it is. Mend it, or move it away to start from "
                      "the rail's values.",
                      error.what()));
    }
    const int stored = device.controller.eeprom().parameters.whole(0, core::Setting::zone_count);
    if (stored != device.controller.zone_count()) {
      spdlog::warn("{} has {} zones as stored, not the rail's {}", device.name, stored,
                   device.controller.zone_count());
    }
    spdlog::info("{} starts with the parameters in {}", device.name, file.string());
  }
  rail.source = source;
}

void StateFolder::save(const Twin& twin) {
  saved_.resize(twin.devices().size());
  for (std::size_t i = 0; i < saved_.size(); ++i) {
    const core::Controller& device = twin.devices()[i];
    if (std::exchange(saved_[i].revision, device.eeprom_revision()) == device.eeprom_revision())
      continue;
    std::string text = eeprom_text(device);
    if (text == saved_[i].text) continue;
    try {
      platform::replace_durably(file_of(twin.rail().devices[i].name), text);
    } catch (const InputError& error) {
      throw std::runtime_error(
          fmt::format("{}; stopping, as writes could not be kept", error.what()));
    }
    saved_[i].text = std::move(text);
  }
}

// The other twin's revisions say nothing about ours.
void StateFolder::on_state_restored(const Twin& /*twin*/, bool /*from_start*/) {
  for (Saved& saved : saved_) saved.revision.reset();
}

void StateFolder::save_at_exit(Twin twin) {
  for (int i = 0; i < static_cast<int>(twin.devices().size()); ++i) twin.device(i).power_off();
  save(twin);
}

}  // namespace zonetwin::sim
