#include "sim/twin/values/condition.hpp"

#include <cmath>

namespace zonetwin::sim {
namespace {

constexpr double huge = 1e15;

}  // namespace

void Checks::add(Value value, const Condition& condition) {
  values_.add(std::move(value));
  conditions_.push_back(condition);
  lowest_.push_back(condition.min - Condition::slack);
  highest_.push_back(condition.max + Condition::slack);
}

ZONETWIN_WIDE_LOOPS std::optional<std::size_t> Checks::first_unmet(
    const Twin& twin, std::vector<double>& numbers) const {
  numbers.resize(values_.size());
  values_.read(twin, numbers);
  std::size_t met = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i)
    met += ((numbers[i] >= lowest_[i]) & (numbers[i] <= highest_[i])) ? 1 : 0;
  if (met == numbers.size()) return std::nullopt;
  std::size_t first = 0;
  while (conditions_[first].is_met_by(numbers[first])) ++first;
  return first;
}

double read_scalar(const Node& node, ValueType type, double min, double max) {
  if (type == ValueType::real) return node.number(min, max);
  if (type == ValueType::boolean && !node.is_number()) return node.boolean() ? 1 : 0;
  const bool flag = type == ValueType::boolean;
  return static_cast<double>(
      node.integer(flag ? 0 : std::llround(min), flag ? 1 : std::llround(max)));
}

Condition read_condition(const Node& node, ValueType type) {
  if (!node.is_object()) {
    const double exact = read_scalar(node, type, -huge, huge);
    return {exact, exact};
  }
  node.allow({"min", "max"});
  if (node.members().empty()) node.fail(R"(a condition needs "min", "max" or both)");
  Condition condition;
  if (const auto min = node.find("min")) condition.min = min->number(-huge, huge);
  if (const auto max = node.find("max")) condition.max = max->number(-huge, huge);
  if (condition.min > condition.max) node.fail(R"("min" is above "max", so this can never be met)");
  return condition;
}

std::string describe(const Condition& condition, ValueType type) {
  const auto show = [](double limit) { return format_value(ValueType::real, limit); };
  if (condition.min == condition.max) return format_value(type, condition.min);
  if (std::isinf(condition.min)) return "at most " + show(condition.max);
  if (std::isinf(condition.max)) return "at least " + show(condition.min);
  return show(condition.min) + " to " + show(condition.max);
}

}  // namespace zonetwin::sim
