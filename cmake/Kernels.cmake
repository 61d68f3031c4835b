# klcf_add_kernel_build(target name DEFINES ... FLAGS ...): compiles each instance.cpp of kernels
# for one instruction set, and adds the objects to the target.
#
# An inline function that is compiled for AVX-512 could be the copy that the linker keeps for the
# whole program, which would then crash on an older CPU. So every symbol of the object but its table
# of kernels is made local.
function(klcf_add_kernel_build target name)
  klcf_add_sealed_object(${target} ${name} klcf_kernels_${name} exact/instance.cpp ${ARGN})
  klcf_add_sealed_object(${target} ${name} klcf_align_${name} aligned/instance.cpp ${ARGN})
  klcf_add_sealed_object(${target} ${name} klcf_pass_${name} exact/pass/instance.cpp ${ARGN})
endfunction()

function(klcf_add_sealed_object target name table source)
  cmake_parse_arguments(PARSE_ARGV 4 build "" "" "DEFINES;FLAGS")
  add_library(${table} OBJECT "${PROJECT_SOURCE_DIR}/kernels/${source}")
  klcf_configure(${table})
  set_target_properties(${table} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF UNITY_BUILD OFF)
  target_link_libraries(${table} PRIVATE xsimd)
  target_compile_definitions(${table} PRIVATE
    KLCF_BUILD=${name} KLCF_BUILD_NAME="${name}" KLCF_TABLE=${table}
    KLCF_ALIGN_TABLE=klcf_align_${name} KLCF_PASS_TABLE=klcf_pass_${name} ${build_DEFINES})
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
