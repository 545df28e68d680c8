find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     support/*.cpp controller_core/*.cpp thermal_model/*.cpp bus_emulators/*.cpp sim/*.cpp)
add_executable(zonetwin_tests ${sources})
zonetwin_settings(zonetwin_tests)
# The libraries do the computing; optimising the tests' own code only slows the build.
target_compile_options(zonetwin_tests PRIVATE -O0)
target_compile_definitions(zonetwin_tests PRIVATE ZONETWIN_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
target_link_libraries(zonetwin_tests PRIVATE zonetwin::sim Catch2::Catch2 Eigen3::Eigen rapidcheck)

add_test(NAME unit COMMAND zonetwin_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME scenarios COMMAND zonetwin run scenarios WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Debian's own Python is the one that sees the python3-* packages.
set(ZONETWIN_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs the interop tests")
add_test(NAME interop COMMAND ${ZONETWIN_PYTHON} -B -m pytest -q -rs -p no:cacheprovider tests/interop
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(interop PROPERTIES ENVIRONMENT ZONETWIN=$<TARGET_FILE:zonetwin>)
