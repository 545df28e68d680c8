#include "sim/io/output_guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "sim/io/error.hpp"
#include "sim/io/platform/paths.hpp"

namespace zonetwin::sim {
namespace {

namespace fs = std::filesystem;

struct FileLedger {
  std::mutex mutex;
  std::set<fs::path> inputs;
  std::set<fs::path> outputs;
};

FileLedger& ledger() {
  static FileLedger one;
  return one;
}

[[noreturn]] void refuse(const fs::path& output, std::string_view cause) {
  throw InputError(fmt::format("{}: {}; write to another file", output.string(), cause));
}

}  // namespace

void note_input(const fs::path& file) {
  const std::lock_guard lock(ledger().mutex);
  ledger().inputs.insert(platform::identity(file));
}

void refuse_input(const fs::path& output) {
  const std::lock_guard lock(ledger().mutex);
  std::error_code absent;
  const auto is_it = [&](const fs::path& input) { return fs::equivalent(input, output, absent); };
  const bool has_other_names =
      fs::is_regular_file(output, absent) && fs::hard_link_count(output, absent) > 1;
  if (!output.empty() && (ledger().inputs.contains(platform::identity(output)) ||
                          (has_other_names && std::ranges::any_of(ledger().inputs, is_it))))
    refuse(output, "this would overwrite an input");
}

void claim_output(const fs::path& output) {
  std::error_code absent;
  // Devices such as /dev/null lose nothing.
  if (output.empty() || fs::is_other(output, absent)) return;
  if (fs::is_directory(output, absent)) refuse(output, "this is a folder");
  refuse_input(output);
  const std::lock_guard lock(ledger().mutex);
  if (!ledger().outputs.insert(platform::identity(output)).second)
    refuse(output, "another result goes here already");
}

void claim_non_json_output(const fs::path& output) {
  claim_output(output);
  if (output.extension() == ".json" || output.extension() == ".jsonc") {
    refuse(output, "this result is not JSON, so a name may be missing after the flag");
  }
}

void remove_stale(const fs::path& output) {
  std::error_code absent;
  if (!fs::is_regular_file(output, absent)) return;
  // A link, such as /dev/stdout, must go on leading where it does.
  if (fs::is_symlink(output, absent) || !fs::remove(output, absent))
    fs::resize_file(output, 0, absent);
}

}  // namespace zonetwin::sim
