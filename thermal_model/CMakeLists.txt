zonetwin_library(thermal_model)
target_link_libraries(zonetwin_thermal_model PRIVATE Eigen3::Eigen)
zonetwin_unit(thermal_model plant HOT . equipment network)
zonetwin_unit(thermal_model fit HOT fit fit/search)
