add_library(klcf_kernels STATIC dispatch.cpp exact/bit_planes.cpp)
klcf_configure(klcf_kernels)
target_link_libraries(klcf_kernels PUBLIC klcf_search)
if(NOT KLCF_KERNELS_ONLY)  # There, klcf_search brings fmt as headers.
  target_link_libraries(klcf_kernels PRIVATE fmt::fmt)
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(builds sse2 avx2 avx512 avx512_bitalg)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(builds neon)
else()
  message(FATAL_ERROR "klcf has kernels for x86-64 and AArch64, not for ${CMAKE_SYSTEM_PROCESSOR}")
endif()
set(KLCF_KERNEL_BUILDS "" CACHE STRING "For a quicker build, only some of: ${builds}. Keep the first")
if(KLCF_KERNEL_BUILDS)
  set(builds ${KLCF_KERNEL_BUILDS})
endif()

# dispatch.cpp asks the CPU for exactly these features.
set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl)
# Recent xsimd takes VBMI2 only together with VBMI and IFMA.
set(avx512_bitalg_flags ${avx512_flags} -mavx512bitalg -mavx512vbmi2 -mavx512vbmi -mavx512ifma)
foreach(build IN LISTS builds)
  string(TOUPPER "KLCF_${build}" defines)
  string(REPLACE "_BITALG" ";KLCF_BITALG" defines "${defines}")
  klcf_add_kernel_build(klcf_kernels ${build} DEFINES ${defines} FLAGS ${${build}_flags})
endforeach()

list(TRANSFORM builds PREPEND klcf_kernels_)
list(JOIN builds "," tables)
list(JOIN builds ",&" addresses)
target_compile_definitions(klcf_kernels PRIVATE "KLCF_TABLES=${tables}" "KLCF_TABLE_ADDRESSES=&${addresses}")
