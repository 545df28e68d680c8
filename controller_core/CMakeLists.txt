zonetwin_library(controller_core)
# The core is written as firmware is, and checks its preconditions in every build.
target_compile_options(zonetwin_controller_core PRIVATE -fno-exceptions -fno-rtti -UNDEBUG)
zonetwin_unit(controller_core tick HOT . control device model rail supervision tuning zone)
zonetwin_unit(controller_core profiles COLD profiles)
