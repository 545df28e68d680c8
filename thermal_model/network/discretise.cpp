#include "thermal_model/network/discretise.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Core>

namespace zonetwin::thermal {
namespace {

using Matrix = Eigen::Matrix<double, 5, 5>;

// exp(m) - I by scaling and squaring. Leaving the identity out keeps the slow modes of a stiff
// body from being rounded away, which a plain matrix exponential would do.
Matrix exp_minus_identity(const Matrix& m) {
  constexpr int terms = 8;
  const double norm = m.topLeftCorner<3, 3>().cwiseAbs().maxCoeff();
  const int squarings = std::max(0, std::ilogb(norm) + 7);
  const Matrix small = m * std::ldexp(1.0, -squarings);
  Matrix sum = Matrix::Zero();
  for (int k = terms; k >= 1; --k) sum = (small + small.lazyProduct(sum)).eval() / k;
  for (int i = 0; i < squarings; ++i) sum = (2 * sum + sum.lazyProduct(sum)).eval();
  return sum;
}

}  // namespace

Increments discretise(const Body& body, double step_s) {
  Matrix rates = Matrix::Zero();
  rates(0, 1) = body.contact_w_per_k / body.heater_j_per_k;
  rates(0, 0) = -rates(0, 1);
  rates(0, 3) = 1 / body.heater_j_per_k;
  rates(1, 0) = body.contact_w_per_k / body.mass_j_per_k;
  rates(1, 1) = -rates(1, 0) - body.loss_w_per_k / body.mass_j_per_k;
  rates(1, 4) = 1 / body.mass_j_per_k;
  rates(2, 1) = 1 / body.sensor_lag_s;
  rates(2, 2) = -rates(2, 1);

  const Matrix change = exp_minus_identity(rates * step_s);
  Increments result{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 5; ++column) result[row][column] = change(row, column);
  }
  return result;
}

}  // namespace zonetwin::thermal
