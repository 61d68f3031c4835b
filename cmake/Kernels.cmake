# klcf_add_kernel_build(target name DEFINES ... FLAGS ...): compiles kernels/instance.cpp for one
# instruction set, and adds the object to the target.
#
# An inline function that is compiled for AVX-512 could be the copy that the linker keeps for the
# whole program, which would then crash on an older CPU. So every symbol of the object but its table
# of kernels is made local.
function(klcf_add_kernel_build target name)
  cmake_parse_arguments(PARSE_ARGV 2 build "" "" "DEFINES;FLAGS")
  set(table klcf_kernels_${name})
  add_library(${table} OBJECT "${PROJECT_SOURCE_DIR}/kernels/instance.cpp")
  klcf_configure(${table})
  set_target_properties(${table} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
  target_link_libraries(${table} PRIVATE xsimd)
  target_compile_definitions(${table} PRIVATE
    KLCF_BUILD=${name} KLCF_BUILD_NAME="${name}" KLCF_TABLE=${table} ${build_DEFINES})
  target_compile_options(${table} PRIVATE
    ${build_FLAGS} -fno-lto $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)

  # Without its optimizer, GCC turns some intrinsics into macros that xsimd 8 cannot use.
  target_compile_options(${table} PRIVATE
    $<$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<CONFIG:Release,RelWithDebInfo,MinSizeRel>>>:-O2>)

  set(sealed "${CMAKE_CURRENT_BINARY_DIR}/${table}.o")
  add_custom_command(OUTPUT "${sealed}"
    COMMAND "${CMAKE_OBJCOPY}" --remove-section=.group --remove-section=.llvm_addrsig
            --keep-global-symbol=${table} $<TARGET_OBJECTS:${table}> "${sealed}"
    DEPENDS ${table} $<TARGET_OBJECTS:${table}>
    VERBATIM)
  target_sources(${target} PRIVATE "${sealed}")
endfunction()
