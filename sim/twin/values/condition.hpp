// What a value must be: exactly so, or within limits.
#pragma once

#include <limits>
#include <string>

#include "sim/twin/values/value.hpp"

namespace zonetwin::sim {

struct Condition {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();

  // The slack lets a computed 199.80000000000001 be the 199.8 that a file asks for.
  bool is_met_by(double value) const { return (value >= min - slack) & (value <= max + slack); }

  static constexpr double slack = 1e-6;
};

// Values, each with its condition.
class Checks {
 public:
  void add(Value value, const Condition& condition);

  const ValueList& values() const { return values_; }
  const Condition& condition(std::size_t index) const { return conditions_[index]; }
  // The place of the first that is not met. `numbers` is left with all values.
  std::optional<std::size_t> first_unmet(const Twin& twin, std::vector<double>& numbers) const;

 private:
  ValueList values_;
  std::vector<Condition> conditions_;
  std::vector<double> lowest_, highest_;  // the same with their slack, for the tick
};

// A number, true or false, as the type takes it.
double read_scalar(const Node& node, ValueType type, double min, double max);
Condition read_condition(const Node& node, ValueType type);

// "199 to 201", "at most 3" or "true".
std::string describe(const Condition& condition, ValueType type);

}  // namespace zonetwin::sim
