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
