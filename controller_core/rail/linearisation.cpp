#include "controller_core/rail/linearisation.hpp"

namespace zonetwin::core {
namespace {

constexpr double first_c = -200;
constexpr double step_k = 10;

// The ITS-90 tables in microvolts.
constexpr std::array<int, Linearisation::points> type_j_uv{
    -7890, -7659, -7403, -7123, -6821, -6500, -6159, -5801, -5426, -5037, -4633, -4215, -3786,
    -3344, -2893, -2431, -1961, -1482, -995,  -501,  0,     507,   1019,  1537,  2059,  2585,
    3116,  3650,  4187,  4726,  5269,  5814,  6360,  6909,  7459,  8010,  8562,  9115,  9669,
    10224, 10779, 11334, 11889, 12445, 13000, 13555, 14110, 14665, 15219, 15773, 16327, 16881,
    17434, 17986, 18538, 19090, 19642, 20194, 20745, 21297, 21848, 22400, 22952, 23504, 24057,
    24610, 25164, 25720, 26276, 26834, 27393, 27953, 28516, 29080, 29647, 30216, 30788, 31362,
    31939, 32519, 33102, 33689, 34279, 34873, 35470, 36071, 36675, 37284, 37896, 38512, 39132,
    39755, 40382, 41012, 41645, 42281, 42919, 43559, 44203, 44848, 45494, 46141, 46786, 47431,
    48074, 48715, 49353, 49989, 50622, 51251, 51877, 52500, 53119, 53735, 54347, 54956, 55561,
    56164, 56763, 57360, 57953, 58545};
constexpr std::array<int, Linearisation::points> type_k_uv{
    -5891, -5730, -5550, -5354, -5141, -4913, -4669, -4411, -4138, -3852, -3554, -3243, -2920,
    -2587, -2243, -1889, -1527, -1156, -778,  -392,  0,     397,   798,   1203,  1612,  2023,
    2436,  2851,  3267,  3682,  4096,  4509,  4920,  5328,  5735,  6138,  6540,  6941,  7340,
    7739,  8138,  8539,  8940,  9343,  9747,  10153, 10561, 10971, 11382, 11795, 12209, 12624,
    13040, 13457, 13874, 14293, 14713, 15133, 15554, 15975, 16397, 16820, 17243, 17667, 18091,
    18516, 18941, 19366, 19792, 20218, 20644, 21071, 21497, 21924, 22350, 22776, 23203, 23629,
    24055, 24480, 24905, 25330, 25755, 26179, 26602, 27025, 27447, 27869, 28289, 28710, 29129,
    29548, 29965, 30382, 30798, 31213, 31628, 32041, 32453, 32865, 33275, 33685, 34093, 34501,
    34908, 35313, 35718, 36121, 36524, 36925, 37326, 37725, 38124, 38522, 38918, 39314, 39708,
    40101, 40494, 40885, 41276, 41665};

double type_j_mv(int point) { return type_j_uv[point] / 1000.0; }
double type_k_mv(int point) { return type_k_uv[point] / 1000.0; }

// IEC 60751
double pt100_ohm(int point) {
  const double t = first_c + step_k * point;
  const double below_zero = t < 0 ? -4.183e-12 * (t - 100) * t * t * t : 0;
  return 100 * (1 + 3.9083e-3 * t - 5.775e-7 * t * t + below_zero);
}

}  // namespace

Linearisation::Linearisation(double (*signal_at_point)(int))
    : signal_at_point_(signal_at_point),
      lowest_(signal_at_point(0)),
      cells_per_unit_(cells / (signal_at_point(points - 1) - lowest_)) {
  int point = 0;
  double before_c = 0;
  for (int cell = 0; cell <= cells + 1; ++cell) {
    const double signal = lowest_ + cell / cells_per_unit_;
    while (point < points - 2 && signal_at_point(point + 1) < signal) ++point;
    const double below = signal_at_point(point);
    const double share = (signal - below) / (signal_at_point(point + 1) - below);
    const double here_c = first_c + step_k * (point + share);
    if (cell > 0) lines_[cell - 1] = {here_c - (here_c - before_c) * cell, here_c - before_c};
    before_c = here_c;
  }
}

double Linearisation::signal(double temperature_c) const {
  const double position = std::clamp((temperature_c - first_c) / step_k, 0.0, points - 2.0);
  const auto point = static_cast<int>(position);
  const double below = signal_at_point_(point);
  return below + (position - point) * (signal_at_point_(point + 1) - below);
}

const Linearisation* linearisation_of(InputKind kind) {
  static const Linearisation type_j(type_j_mv);
  static const Linearisation type_k(type_k_mv);
  static const Linearisation pt100(pt100_ohm);
  switch (kind) {
    case InputKind::type_j: return &type_j;
    case InputKind::type_k: return &type_k;
    case InputKind::pt100: return &pt100;
    default: return nullptr;
  }
}

}  // namespace zonetwin::core
