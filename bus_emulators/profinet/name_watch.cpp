#include "bus_emulators/profinet/name_watch.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace zonetwin::bus::profinet {

NameWatch::Verdict NameWatch::note(std::string_view name, Time now) {
  constexpr std::size_t most_names = 64;
  constexpr std::chrono::seconds memory(30);
  constexpr int tolerated = 2;
  std::erase_if(asked_, [&](const auto& entry) { return now - entry.second.last > memory; });
  if (asked_.size() == most_names && !asked_.contains(std::string(name))) return Verdict::too_early;
  Asked& asked = asked_[std::string(name)];
  asked = {std::min(asked.count, tolerated + 1) + 1, now};
  if (asked.count <= tolerated) return Verdict::too_early;
  return asked.count == tolerated + 1 ? Verdict::newly_in_vain : Verdict::in_vain;
}

std::optional<int> name_distance(std::string_view asked, std::string_view own) {
  constexpr int near = 2;
  if (asked.empty() || own.empty()) return std::nullopt;
  // Engineering tools add "-1", or "xb1" and a check number, to the name that was typed.
  if (asked.starts_with(own) && own.size() > near && asked.size() <= own.size() + 8) return near;
  if (std::abs(std::ssize(asked) - std::ssize(own)) > near) return std::nullopt;
  std::vector<int> row(own.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : asked) {
    int diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const int replaced = diagonal + (std::tolower(letter) == own[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back() <= near && row.back() < std::ssize(own) ? std::optional(row.back())
                                                            : std::nullopt;
}

}  // namespace zonetwin::bus::profinet
