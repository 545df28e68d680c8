#include "sim/fit/fit_command.hpp"

#include "sim/io/csv_reader.hpp"
#include "sim/io/error.hpp"

namespace zonetwin::sim {

int run_fit(const FitOptions& options) {
  throw InputError(Csv::read(options.log).name() + ": this build cannot fit a plant yet");
}

}  // namespace zonetwin::sim
