# Read by find_package(klcf). It defines the target klcf::klcf.
include("${CMAKE_CURRENT_LIST_DIR}/LinkedLibraries.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/klcf-targets.cmake")
