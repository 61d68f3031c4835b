find_package(Python 3.11 COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(NOT Python_FOUND)
  klcf_lacks("Python 3.11 or later, with its headers" python3-dev)
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "klcf's Python module needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

nanobind_add_module(klcf_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS
  src/collections.cpp src/columns.cpp src/genomes.cpp src/job.cpp src/module.cpp src/pairs.cpp src/patterns.cpp
  src/snps.cpp)
klcf_configure(klcf_python)
target_link_libraries(klcf_python PRIVATE klcf)
target_link_options(klcf_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(klcf_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/klcf")

if(SKBUILD)
  install(TARGETS klcf_python DESTINATION klcf)
  install(TARGETS klcf_program DESTINATION "${SKBUILD_SCRIPTS_DIR}")
else()
  # With these links, this folder of the build holds the whole package.
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" klcf/*.py)
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/klcf")
  foreach(source IN LISTS sources)
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${source}" "${CMAKE_CURRENT_BINARY_DIR}/${source}"
      SYMBOLIC)
  endforeach()
endif()
