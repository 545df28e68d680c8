// The command line: flags in, one call per command. The only file that includes CLI11.
#include <CLI/CLI.hpp>
#include <cstdio>
#include <exception>

#include "sim/cli/exit_status.hpp"

namespace zonetwin::sim {
namespace {

int run_program(int argc, char** argv) {
  CLI::App app("A digital twin of multi-zone temperature controllers", "zonetwin");
  app.require_subcommand(1);
  int status = exit_passed;
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_passed : exit_bad_input;
  }
  return status;
}

}  // namespace
}  // namespace zonetwin::sim

int main(int argc, char** argv) {
  try {
    return zonetwin::sim::run_program(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return zonetwin::sim::exit_bad_input;
  }
}
