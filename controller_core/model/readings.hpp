// The traits that users may switch, because a manual allows two readings that a client can tell
// apart. A model's profile has its default.
#pragma once

#include <string_view>
#include <vector>

#include "controller_core/model/profile.hpp"

namespace zonetwin::core {

struct Reading {
  std::string_view name;
  bool Traits::*trait;
  std::string_view summary;  // what true means
  bool (*applies)(const Profile&);
};

// Those that are open for this model.
std::vector<Reading> readings_of(const Profile& profile);

}  // namespace zonetwin::core
