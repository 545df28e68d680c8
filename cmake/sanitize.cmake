# One Clang build for both the sanitizer run of the tests and the fuzzers.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "ZONETWIN_SANITIZE needs Clang, for libFuzzer")
endif()

# Coverage is edges alone. Tracing comparisons would mostly trace UBSan's own, at half the speed.
add_compile_options(-gline-tables-only -fno-omit-frame-pointer -Wno-pass-failed
  -fsanitize=address,undefined -fno-sanitize-recover=all
  -fsanitize-coverage=inline-8bit-counters,pc-table
  -fno-builtin-memcmp -fno-builtin-bcmp)  # libFuzzer learns words from these calls
add_compile_definitions(_GLIBCXX_ASSERTIONS ZONETWIN_SANITIZE)
add_link_options(-fsanitize=address,undefined -fuse-ld=lld)

# Optimising instrumented code takes long, so only the hot units of these two libraries get it.
set(zonetwin_sanitize_hot_controller_core -O1)
set(zonetwin_sanitize_hot_thermal_model -O1 -fno-sanitize-coverage=inline-8bit-counters,pc-table)
