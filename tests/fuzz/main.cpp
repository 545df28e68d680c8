// libFuzzer's entry points. One program holds all targets, which keeps the build short:
//   zonetwin_fuzz --target=NAME [--seeds=FOLDER] [libFuzzer's own arguments]
// It writes the target's seeds into FOLDER. Without a target it lists them, with their short runs.
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "sim/io/text_file.hpp"
#include "tests/fuzz/json_mutator.hpp"
#include "tests/fuzz/target.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

namespace zonetwin::fuzz {
namespace {

Target target;
std::unique_ptr<JsonMutator> mutator;

std::string_view option(std::span<char*> arguments, std::string_view start) {
  for (const std::string_view argument : arguments) {
    if (argument.starts_with(start)) return argument.substr(start.size());
  }
  return {};
}

void choose_target(std::string_view name) {
  std::vector<Target> all;
  for (const auto group : {bus_targets, text_targets, file_targets, http_targets, profinet_targets,
                           profibus_targets}) {
    for (const Target& member : group()) all.push_back(member);
  }
  if (const Target* found = sim::find_named(all, name)) {
    target = *found;
    return;
  }
  for (const Target& listed : all) fmt::print("{} {}\n", listed.name, listed.short_runs);
  std::exit(name.empty() ? 0 : 2);
}

void sow(const std::filesystem::path& folder) {
  if (folder.empty() || target.seeds == nullptr) return;
  const Seeds seeds = target.seeds();
  for (std::size_t i = 0; i < seeds.size(); ++i)
    sim::write_text(folder / fmt::format("seed-{}", i), seeds[i]);
  if (target.takes_json) mutator = std::make_unique<JsonMutator>(seeds, LLVMFuzzerMutate);
}

}  // namespace

void require(bool holds, std::string_view claim) {
  if (holds) return;
  fmt::print(stderr, "does not hold: {}\n", claim);
  std::abort();
}

void require_finite(const sim::Twin& twin, std::span<const sim::Value> values) {
  const auto found = test::first_non_finite(twin, values);
  require(!found, "all values are finite; " + found.value_or(""));
}

void require_finite(const sim::Twin& twin) { require_finite(twin, find_values(twin, "")); }

const std::filesystem::path& as_file(std::string_view content) {
  static const struct Scratch {
    std::filesystem::path file =
        std::filesystem::temp_directory_path() / fmt::format("zonetwin-fuzz-{}", getpid());
    ~Scratch() { unlink(file.c_str()); }
  } scratch;
  sim::write_text(scratch.file, content);
  return scratch.file;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's signature
extern "C" int LLVMFuzzerInitialize(int* count, char*** values) {
  const std::span<char*> arguments(*values, *count);
  choose_target(option(arguments, "--target="));
  sow(option(arguments, "--seeds="));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    target.run(bus::as_text({data, size}));
  } catch (const sim::InputError& error) {
    require(*error.what() != 0, "an error has a message");
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  if (mutator && seed % 8 != 0) {
    const std::string mutant = mutator->mutate(bus::as_text({data, size}), seed);
    if (mutant.size() <= room) return mutant.copy(reinterpret_cast<char*>(data), room);
  }
  return LLVMFuzzerMutate(data, size, room);
}

}  // namespace zonetwin::fuzz
