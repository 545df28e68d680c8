# The compiler settings that all of the project's targets share.
function(zonetwin_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # No fused multiply-add: a seed must give the same trace on x86-64 and ARM64.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math
    -fopenmp-simd
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${ZONETWIN_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # false alarms in std::string: GCC bug 105329
  endif()
endfunction()

# Makes zonetwin::<name> from every source in the current folder but main.cpp.
function(zonetwin_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(zonetwin_${name} STATIC ${sources})
  add_library(zonetwin::${name} ALIAS zonetwin_${name})
  set_target_properties(zonetwin_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(zonetwin_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/zonetwin>)
  zonetwin_settings(zonetwin_${name})
endfunction()
