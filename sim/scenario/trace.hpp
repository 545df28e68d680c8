// Traces as CSV: a row of values at a fixed interval of simulated time.
#pragma once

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
  // A `live` trace has each row in the file at once, for those who follow it.
  TraceWriter(const std::filesystem::path& file, TraceSpec spec, const Twin& start,
              bool live = false);

  void on_tick(const Twin& twin) override;
  // Other rows are written in batches; this writes the rest.
  void flush();

 private:
  platform::OutputFile file_;
  TraceSpec spec_;
  std::string unwritten_;
  bool live_;
};

// Joins the traces of several runs, with a first column for the run's name and the other columns
// of all of them.
void merge_traces(const std::vector<std::pair<std::string, std::filesystem::path>>& runs,
                  const std::filesystem::path& merged);

}  // namespace zonetwin::sim
