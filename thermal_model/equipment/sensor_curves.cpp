#include "thermal_model/equipment/sensor_curves.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <iterator>

namespace zonetwin::thermal {
namespace {

double polynomial(double x, std::initializer_list<double> rising) {
  double sum = 0;
  for (auto term = std::rbegin(rising); term != std::rend(rising); ++term) sum = sum * x + *term;
  return sum;
}

// The C libraries round theirs differently, and a trace must be the same with all.
double portable_exp(double x) {
  // ln 2 in two parts, of which the first multiplies without rounding.
  constexpr double ln2_high = 0x1.62e42feep-1;
  constexpr double ln2_low = 0x1.a39ef35793c76p-33;
  const double doublings = std::round(std::max(x, -700.0) / ln2_high);
  const double high = std::max(x, -700.0) - doublings * ln2_high;
  const double low = -doublings * ln2_low;
  const double rest = high + low;
  double series = 0;
  for (int term = 16; term >= 2; --term) series = (1 + series) * rest / term;
  const double start = 1 + high;
  return std::ldexp(start + (1 - start + high + low + rest * series), static_cast<int>(doublings));
}

}  // namespace

double type_j_mv(double temperature_c) {
  if (temperature_c <= 760) {
    return polynomial(temperature_c, {0, 0.503811878150e-1, 0.304758369300e-4, -0.856810657200e-7,
                                      0.132281952950e-9, -0.170529583370e-12, 0.209480906970e-15,
                                      -0.125383953360e-18, 0.156317256970e-22});
  }
  return polynomial(std::min(temperature_c, 1200.0),
                    {0.296456256810e3, -0.149761277860e1, 0.317871039240e-2, -0.318476867010e-5,
                     0.157208190040e-8, -0.306913690560e-12});
}

double type_k_mv(double temperature_c) {
  if (temperature_c <= 0) {
    return polynomial(temperature_c, {0, 0.394501280250e-1, 0.236223735980e-4, -0.328589067840e-6,
                                      -0.499048287770e-8, -0.675090591730e-10, -0.574103274280e-12,
                                      -0.310888728940e-14, -0.104516093650e-16, -0.198892668780e-19,
                                      -0.163226974860e-22});
  }
  const double off_k = temperature_c - 126.9686;
  return polynomial(temperature_c,
                    {-0.176004136860e-1, 0.389212049750e-1, 0.185587700320e-4, -0.994575928740e-7,
                     0.318409457190e-9, -0.560728448890e-12, 0.560750590590e-15,
                     -0.320207200030e-18, 0.971511471520e-22, -0.121047212750e-25}) +
         0.1185976 * portable_exp(-0.1183432e-3 * off_k * off_k);
}

double pt100_ohm(double temperature_c) {
  const double c = temperature_c < 0 ? -4.183e-12 : 0;
  return 100 * polynomial(temperature_c, {1, 3.9083e-3, -5.775e-7, -100 * c, c});
}

SampledCurve::SampledCurve(double (*curve)(double)) {
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    const double from_c = low_c + step_k * static_cast<double>(i);
    const double per_k = (curve(from_c + step_k) - curve(from_c)) / step_k;
    lines_[i] = {curve(from_c) - per_k * from_c, per_k};
  }
}

const SampledCurve& type_j_curve() {
  static const SampledCurve curve(type_j_mv);
  return curve;
}

const SampledCurve& type_k_curve() {
  static const SampledCurve curve(type_k_mv);
  return curve;
}

const SampledCurve& pt100_curve() {
  static const SampledCurve curve(pt100_ohm);
  return curve;
}

}  // namespace zonetwin::thermal
