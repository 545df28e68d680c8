find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     support/*.cpp controller_core/*.cpp thermal_model/*.cpp bus_emulators/*.cpp sim/*.cpp
     properties/*.cpp)
add_executable(zonetwin_tests ${sources})
# Catch2 compiles its runner in the first file that includes it, so that one stands alone.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
zonetwin_settings(zonetwin_tests)
# The libraries do the computing; optimising the tests' own code only slows the build.
target_compile_options(zonetwin_tests PRIVATE -O0)
target_compile_definitions(zonetwin_tests PRIVATE ZONETWIN_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
target_link_libraries(zonetwin_tests PRIVATE zonetwin::sim Catch2::Catch2 Eigen3::Eigen rapidcheck)

# Other builds only list the fuzzers' sources in compile_commands.json, for clang-tidy.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_executable(zonetwin_fuzz ${fuzz_sources} support/rigs.cpp)
zonetwin_settings(zonetwin_fuzz)
target_link_libraries(zonetwin_fuzz PRIVATE zonetwin::sim Boost::headers)
target_link_options(zonetwin_fuzz PRIVATE -fsanitize=fuzzer)
if(NOT ZONETWIN_SANITIZE)
  set_target_properties(zonetwin_fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

set_target_properties(zonetwin_tests zonetwin_fuzz PROPERTIES
  UNITY_BUILD ${ZONETWIN_UNITY} UNITY_BUILD_BATCH_SIZE 0)

# Likewise the example, which the install tests build as a project of its own.
file(GLOB example_sources CONFIGURE_DEPENDS ../examples/library/*.cpp)
add_library(zonetwin_example OBJECT EXCLUDE_FROM_ALL ${example_sources})
target_link_libraries(zonetwin_example PRIVATE zonetwin::sim)

add_test(NAME unit COMMAND zonetwin_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME scenarios COMMAND zonetwin run scenarios WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
# The sanitized program is many times slower.
foreach(rail all-families fp1600-4-zones)
  add_test(NAME explore_${rail} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
           COMMAND zonetwin explore ${PROJECT_SOURCE_DIR}/scenarios/rails/${rail}.json
                   --runs $<IF:$<BOOL:${ZONETWIN_SANITIZE}>,2,40>
                   --steps $<IF:$<BOOL:${ZONETWIN_SANITIZE}>,10,60>)
endforeach()
add_test(NAME fuzz_seeds COMMAND zonetwin check tests/fuzz/seeds WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Debian's own Python is the one that sees the python3-* packages.
set(ZONETWIN_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs pytest")
function(zonetwin_pytest name)
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${ZONETWIN_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${ARGN})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "ZONETWIN=$<TARGET_FILE:zonetwin>;ZONETWIN_BUILD=${PROJECT_BINARY_DIR}")
endfunction()

# In parts, which run side by side.
set(other_parts "")
foreach(part run serve fit profinet profibus)
  zonetwin_pytest(interop_${part} tests/interop/${part})
  list(APPEND other_parts --ignore=tests/interop/${part})
endforeach()
zonetwin_pytest(interop tests/interop ${other_parts})
# The longest start first, or one would end the run alone.
set_tests_properties(interop PROPERTIES COST 2)
set_tests_properties(interop_serve interop_fit interop_run PROPERTIES COST 1)
if(ZONETWIN_INSTALL AND NOT ZONETWIN_SANITIZE)
  zonetwin_pytest(install tests/install)
endif()
