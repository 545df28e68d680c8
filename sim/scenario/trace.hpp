// Traces as CSV: a row of values at a fixed interval of simulated time.
#pragma once

#include <mutex>

#include "sim/io/platform/files.hpp"
#include "sim/io/text_file.hpp"
#include "sim/scenario/scenario.hpp"

namespace zonetwin::sim {

std::string trace_heading(const TraceSpec& spec);
// One line, with its end.
std::string trace_row(const TraceSpec& spec, const Twin& twin);
// As a trace shows it: to a thousandth.
double traced_value(const Value& value, const Twin& twin);

// Writes as the run goes, so a long trace needs no memory.
class TraceWriter : public Observer {
 public:
  using Sink = std::function<void(std::string_view)>;  // it gets whole lines

  static Sink to_file(const std::filesystem::path& file);

  // A `live` trace has each row in the file at once, for those who follow it.
  TraceWriter(Sink sink, TraceSpec spec, const Twin& start, bool live = false);

  void on_tick(const Twin& twin) override;
  // Other rows are written in batches; this writes the rest.
  void flush();

 private:
  Sink sink_;
  TraceSpec spec_;
  std::string unwritten_;
  bool live_;
};

// Gathers the traces of several runs, from any threads, in a file that no interruption leaves
// behind.
class TraceMerger {
 public:
  TraceMerger(std::filesystem::path merged, std::size_t runs);

  TraceWriter::Sink sink_for(std::size_t run);
  // With a first column for the run's name, and the other columns of all of them.
  void write(const std::vector<std::string>& names);

 private:
  struct Batch {
    std::size_t offset;
    std::size_t size;
  };

  std::filesystem::path merged_;
  std::mutex mutex_;
  platform::ScratchFile scratch_;
  std::vector<std::vector<Batch>> runs_;
};

}  // namespace zonetwin::sim
