// Writes what clients do as a scenario, with the time between and the replies that they got.
// The file is whole JSON after every step, so it opens whenever the program is killed.
#pragma once

#include "sim/io/platform/files.hpp"
#include "sim/io/text_file.hpp"
#include "sim/scenario/steps/bench.hpp"
#include "sim/server/repeat_filter.hpp"

namespace zonetwin::sim {

class Recorder : public Observer {
 public:
  Recorder(const std::filesystem::path& file, const Twin& start);

  void on_tick(const Twin& twin) override;
  void on_connection(const Twin& twin, int endpoint, bool connected) override;
  void on_slave_dropped(const Twin& twin, int endpoint, int slave) override;
  void on_action(const Twin& twin, const Step& step) override;
  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;
  // Writes the time since the last step.
  void finish() { add(""); }

 private:
  void add(std::string_view step);

  platform::OutputFile file_;
  std::size_t bytes_ = 0;
  Ticks unwritten_ticks_ = 0;
  bool stopped_ = false;
  RepeatFilter repeats_;
  // By endpoint and party, a repeated exchange that is left out if a second follows at once.
  std::map<std::pair<int, int>, std::string> odd_repeats_;
};

}  // namespace zonetwin::sim
