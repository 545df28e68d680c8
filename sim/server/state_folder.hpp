// Keeps each device's EEPROM in a file, written before the reply to a write leaves.
#pragma once

#include "sim/io/platform/files.hpp"
#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

class StateFolder : public Observer {
 public:
  // Makes the folder and locks it against other processes. Throws InputError.
  explicit StateFolder(std::filesystem::path folder);

  // Puts what is stored into the rail's devices. Throws InputError, and then has changed no file.
  void load(Rail& rail) const;

  // Writes the EEPROMs that have changed. Throws std::runtime_error: going on would acknowledge
  // writes that are not kept.
  void save(const Twin& twin);
  // Also keeps what a device stores only as its power fails.
  void save_at_exit(Twin twin);

  void on_tick(const Twin& twin) override { save(twin); }
  void on_action(const Twin& twin, const Step& /*step*/) override { save(twin); }
  void on_state_restored(const Twin& twin, bool from_start) override;
  void on_exchange(const Twin& twin, int /*endpoint*/, bus::ByteView /*request*/,
                   const bus::Delivery& /*reply*/) override {
    save(twin);
  }

 private:
  struct Saved {
    std::optional<std::uint64_t> revision;
    std::string text;
  };

  std::filesystem::path file_of(std::string_view device) const;

  std::filesystem::path folder_;
  platform::FolderLock lock_;
  std::vector<Saved> saved_;
};

}  // namespace zonetwin::sim
