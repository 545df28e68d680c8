#include "thermal_model/network/discretise.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::thermal {
namespace {

// These are the top rows of a square matrix whose others are 0. The sums are written out, since a
// matrix library orders and fuses them differently on each processor.
template <class Combine>
Increments with_product(const Increments& left, const Increments& right, Combine combine) {
  Increments result{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 5; ++column) {
      const auto term = [&](int k) { return left[row][k] * right[k][column]; };
      result[row][column] = combine(left[row][column], term(0) + term(1) + term(2));
    }
  }
  return result;
}

void scale(Increments& m, double factor) {
  for (auto& row : m) {
    for (double& cell : row) cell *= factor;
  }
}

// exp(m) - I by scaling and squaring. Leaving the identity out keeps the slow modes of a stiff
// body from being rounded away, which a plain matrix exponential would do.
Increments exp_minus_identity(Increments m) {
  constexpr int terms = 8;
  double norm = 0;
  for (const auto& row : m)
    norm = std::max({norm, std::abs(row[0]), std::abs(row[1]), std::abs(row[2])});
  const int squarings = std::max(0, std::ilogb(norm) + 7);
  scale(m, std::ldexp(1.0, -squarings));
  Increments sum{};
  for (int k = terms; k >= 1; --k)
    sum = with_product(m, sum, [k](double cell, double product) { return (cell + product) / k; });
  for (int i = 0; i < squarings; ++i)
    sum = with_product(sum, sum, [](double cell, double product) { return 2 * cell + product; });
  return sum;
}

}  // namespace

Increments discretise(const Body& body, double step_s) {
  Increments rates{};
  rates[0][1] = body.contact_w_per_k / body.heater_j_per_k;
  rates[0][0] = -rates[0][1];
  rates[0][3] = 1 / body.heater_j_per_k;
  rates[1][0] = body.contact_w_per_k / body.mass_j_per_k;
  rates[1][1] = -rates[1][0] - body.loss_w_per_k / body.mass_j_per_k;
  rates[1][4] = 1 / body.mass_j_per_k;
  rates[2][1] = 1 / body.sensor_lag_s;
  rates[2][2] = -rates[2][1];
  scale(rates, step_s);
  return exp_minus_identity(rates);
}

}  // namespace zonetwin::thermal
