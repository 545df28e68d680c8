#include "controller_core/model/portable_math.hpp"

#include <cmath>
#include <numbers>

namespace zonetwin::core {
namespace {

// The sum of two doubles, for twice the digits.
struct TwoDoubles {
  double high = 0;
  double low = 0;
};

TwoDoubles exact_sum(double a, double b) {
  const double sum = a + b;
  const double of_b = sum - a;
  return {sum, (a - (sum - of_b)) + (b - of_b)};
}

// By Dekker's halves.
TwoDoubles exact_product(double a, double b) {
  const auto halves = [](double x) {
    const double shifted = x * (0x1p27 + 1);
    const double high = shifted - (shifted - x);
    return TwoDoubles{high, x - high};
  };
  const TwoDoubles x = halves(a);
  const TwoDoubles y = halves(b);
  return {a * b, x.high * y.high - a * b + x.high * y.low + x.low * y.high + x.low * y.low};
}

TwoDoubles operator+(TwoDoubles a, TwoDoubles b) {
  const TwoDoubles sum = exact_sum(a.high, b.high);
  return exact_sum(sum.high, sum.low + a.low + b.low);
}

TwoDoubles operator*(TwoDoubles a, TwoDoubles b) {
  const TwoDoubles product = exact_product(a.high, b.high);
  return exact_sum(product.high, product.low + a.high * b.low + a.low * b.high);
}

TwoDoubles operator/(TwoDoubles a, double b) {
  const double first = a.high / b;
  return exact_sum(first, (a + exact_product(-first, b)).high / b);
}

}  // namespace

double portable_sin(double angle) {
  const double half_turns = std::round(angle / std::numbers::pi);
  TwoDoubles rest{angle};
  for (const double part_of_pi : {std::numbers::pi, 0x1.1a62633145c07p-53, -0x1.f1976b7ed8fbcp-109})
    rest = rest + exact_product(-half_turns, part_of_pi);
  TwoDoubles series{1};
  for (int power = 31; power > 1; power -= 2)
    series = TwoDoubles{1} + series * rest * rest / (-power * (power - 1));
  const double sine = (rest * series).high;
  return std::fmod(half_turns, 2) == 0 ? sine : -sine;
}

double portable_atan(double x) {
  constexpr int halvings = 3;
  for (int i = 0; i < halvings; ++i) x /= 1 + portable_hypot(1, x);
  double series = 0;
  for (int power = 23; power >= 1; power -= 2) series = 1.0 / power - x * x * series;
  return (1 << halvings) * x * series;
}

double portable_hypot(double x, double y) { return std::sqrt(x * x + y * y); }

}  // namespace zonetwin::core
