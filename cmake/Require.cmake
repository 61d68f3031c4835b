# Finding a library, or stopping with the package to install.

function(klcf_lacks what package)
  message(FATAL_ERROR "klcf needs ${what}. On Debian 12, Ubuntu 24.04 or later: "
    "apt-get install ${package}. scripts/install-packages build installs all that it needs.")
endfunction()

# klcf_require(name least_version debian_package). The versions are compared here, since some
# packages refuse a request for an older major version than their own.
macro(klcf_require name least package)
  find_package(${name} QUIET)
  if(NOT ${name}_FOUND)
    klcf_lacks("${name} ${least} or later, and found none" ${package})
  elseif(${name}_VERSION AND ${name}_VERSION VERSION_LESS ${least})
    klcf_lacks("${name} ${least} or later, and found ${${name}_VERSION}" ${package})
  endif()
endmacro()

# klcf_require_header(name debian_package) sets KLCF_<name>_INCLUDE_DIR.
function(klcf_require_header name package)
  find_path(KLCF_${name}_INCLUDE_DIR ${name}.h)
  if(NOT KLCF_${name}_INCLUDE_DIR)
    klcf_lacks("${name}.h" ${package})
  endif()
endfunction()

# klcf_require_library(name debian_package [header]) makes the target klcf::<name>.
function(klcf_require_library name package)
  if(TARGET klcf::${name})
    return()
  endif()
  set(header ${ARGN} ${name})
  list(GET header 0 header)
  klcf_require_header(${header} ${package})
  find_library(KLCF_${name}_LIBRARY ${name})
  if(NOT KLCF_${name}_LIBRARY)
    klcf_lacks("the library ${name}" ${package})
  endif()
  add_library(klcf::${name} UNKNOWN IMPORTED)
  set_target_properties(klcf::${name} PROPERTIES
    IMPORTED_LOCATION "${KLCF_${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${KLCF_${header}_INCLUDE_DIR}")
endfunction()

# klcf_require_minor(name prefix least_version debian_package), for a library that states its version
# only in its header, as <prefix>_VERSION_MAJOR and _MINOR.
function(klcf_require_minor name prefix least package)
  file(STRINGS "${KLCF_${name}_INCLUDE_DIR}/${name}.h" lines
    REGEX "^#define ${prefix}_VERSION_M(AJ|IN)OR ")
  string(REGEX MATCHALL "[0-9]+" numbers "${lines}")
  list(JOIN numbers . version)
  if(version AND version VERSION_LESS least)
    klcf_lacks("${name} ${least} or later, and found ${version}" ${package})
  endif()
endfunction()
