// The bounds on what users may ask for. Each is far above real use; docs/limits.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace zonetwin::sim::limits {

inline constexpr std::size_t file_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t object_keys = 20'000;
inline constexpr std::size_t name_bytes = 64;
inline constexpr std::size_t devices = 64;
inline constexpr std::size_t endpoints = 128;
inline constexpr std::size_t gsd_modules = 10'000;
inline constexpr std::size_t process_inputs = 32;
inline constexpr std::size_t couplings = 100'000;
inline constexpr std::size_t matrix_runs = 1000;
inline constexpr std::size_t script_values = 2'000'000;
inline constexpr std::size_t trace_columns = 100'000;
inline constexpr std::int64_t seed = (std::int64_t{1} << 53U) - 1;  // what JSON holds exactly
inline constexpr std::size_t checkpoints = 64;
inline constexpr std::size_t send_bytes = 4096;
inline constexpr std::size_t http_body_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t http_header_bytes = std::size_t{16} << 10U;
inline constexpr std::size_t http_connections = 128;
inline constexpr std::int64_t duration_ms = std::int64_t{3650} * 24 * 3600 * 1000;

}  // namespace zonetwin::sim::limits
