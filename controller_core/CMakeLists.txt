zonetwin_library(controller_core)
# The core is written as firmware is.
target_compile_options(zonetwin_controller_core PRIVATE -fno-exceptions -fno-rtti)
