include(CheckCXXSourceCompiles)

# Marks a function whose loops get wider copies, of which one is chosen at start-up. All give the
# same bits. Clang 14 cannot inline into such copies.
set(wide_loops "[[gnu::flatten,gnu::target_clones(\"arch=x86-64-v4\",\"avx2\",\"default\")]]")
check_cxx_source_compiles("
  #if defined(__clang__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  #error
  #endif
  ${wide_loops} int zero() { return 0; }
  int main() { return zero(); }" ZONETWIN_HAS_WIDE_LOOPS)
if(NOT ZONETWIN_HAS_WIDE_LOOPS)
  set(wide_loops "")
endif()

# The folder, among the transports and in sim/io/platform/, that calls this system.
if(WIN32)
  set(zonetwin_system windows)
  set(CMAKE_CXX_USE_RESPONSE_FILE_FOR_INCLUDES OFF)  # which clang-tidy would not read
else()
  set(zonetwin_system linux)
endif()

# The compiler settings that all of the project's targets share.
function(zonetwin_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # No fused multiply-add: a seed must give the same trace on x86-64 and ARM64.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math
    -fopenmp-simd -fsigned-char
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${ZONETWIN_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE "ZONETWIN_WIDE_LOOPS=${wide_loops}")
  if(WIN32)
    # Windows 10, files of any size, and messages in UTF-8 with the same line ends everywhere.
    target_compile_definitions(${target} PRIVATE _WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN
      _FILE_OFFSET_BITS=64 BOOST_SYSTEM_USE_UTF8 [[SPDLOG_EOL="\n"]])
    target_link_libraries(${target} PRIVATE ws2_32 iphlpapi mswsock winmm)
    # As much stack as Linux gives; and see sim/io/platform/windows/utf8_paths.cpp.
    target_link_options(${target} PRIVATE LINKER:--stack,8388608 LINKER:--wrap=mbrtowc)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # false alarms in std::string: GCC bug 105329
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    # The tick joins tests with & and |, so that its loops have no branches.
    target_compile_options(${target} PRIVATE -Wno-bitwise-instead-of-logical)
  endif()
endfunction()

# Makes the library zonetwin::<name>, which zonetwin_unit then fills.
function(zonetwin_library name)
  add_library(zonetwin_${name} STATIC)
  add_library(zonetwin::${name} ALIAS zonetwin_${name})
  set_target_properties(zonetwin_${name} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  target_include_directories(zonetwin_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/zonetwin>)
  zonetwin_settings(zonetwin_${name})
endfunction()

# zonetwin_unit(LIBRARY NAME HOT|COLD FOLDER...) adds the sources in these folders, but not below
# them, to a library. They are compiled as one, since most of a small file's time goes into the
# headers. HOT code runs in every tick or for every request. COLD code is optimised less.
function(zonetwin_unit library name use)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(whole zonetwin_${library})
  set(unit ${whole}_${name})
  add_library(${unit} OBJECT ${sources})
  set_target_properties(${unit} PROPERTIES UNITY_BUILD ${ZONETWIN_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_features(${unit} PRIVATE cxx_std_20)
  target_include_directories(${unit} PRIVATE $<TARGET_PROPERTY:${whole},INCLUDE_DIRECTORIES>)
  target_compile_definitions(${unit} PRIVATE $<TARGET_PROPERTY:${whole},COMPILE_DEFINITIONS>)
  target_compile_options(${unit} PRIVATE $<TARGET_PROPERTY:${whole},COMPILE_OPTIONS>)
  get_target_property(needed ${whole} LINK_LIBRARIES)
  if(needed)
    list(FILTER needed EXCLUDE REGEX "^zonetwin::")  # which would only make the unit wait for them
    target_link_libraries(${unit} PRIVATE ${needed})
  endif()
  if(use STREQUAL "COLD")
    target_compile_options(${unit} PRIVATE $<$<CONFIG:Release>:-O1>)
  elseif(ZONETWIN_SANITIZE)
    target_compile_options(${unit} PRIVATE ${zonetwin_sanitize_hot_${library}})
  endif()
  target_sources(${whole} PRIVATE $<TARGET_OBJECTS:${unit}>)
endfunction()
