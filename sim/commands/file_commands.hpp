// The commands that only read or print: `check`, `init` and `describe`.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace zonetwin::sim {

// "fp1600, fp160, …"
std::string model_names();

int check_files(const std::vector<std::string>& paths);
int print_starter(const std::string& model, std::optional<int> zones, const std::string& preset);
// `format` is table, csv, json, markdown, gsdml or gsd. The last two go into `folder`, if there is
// one.
int print_description(const std::string& model, const std::string& format, bool readings,
                      const std::string& folder);

}  // namespace zonetwin::sim
