// What a fuzz target is. docs/testing.md says how to run and add one.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/rigs.hpp"

namespace zonetwin::fuzz {

using Seeds = std::vector<std::string>;

struct Target {
  std::string_view name;
  int short_runs;  // a few seconds' worth, for CI
  // It may throw InputError. Any other exception is a finding.
  void (*run)(std::string_view input);
  Seeds (*seeds)() = nullptr;  // called in the project's root
  bool takes_json = false;     // so most mutations keep to JSON, and mix the seeds' parts
};

std::vector<Target> bus_targets();
std::vector<Target> text_targets();
std::vector<Target> file_targets();
std::vector<Target> http_targets();
std::vector<Target> profinet_targets();
std::vector<Target> profibus_targets();

// These abort with the claim that does not hold.
void require(bool holds, std::string_view claim);
void require_finite(const sim::Twin& twin, std::span<const sim::Value> values);
void require_finite(const sim::Twin& twin);

// A file with this content, for readers that take nothing else. It lasts until the next call.
const std::filesystem::path& as_file(std::string_view content);

}  // namespace zonetwin::fuzz
