add_library(klcf_kernels STATIC dispatch.cpp exact/bit_planes.cpp)
klcf_configure(klcf_kernels)
target_link_libraries(klcf_kernels PUBLIC klcf_search)
if(NOT KLCF_KERNELS_ONLY)  # There, klcf_search brings fmt as headers.
  target_link_libraries(klcf_kernels PRIVATE fmt::fmt)
endif()

# dispatch.cpp asks the CPU for exactly these features.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
  set(avx512 ${avx2} -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl)
  klcf_add_kernel_build(klcf_kernels sse2 DEFINES KLCF_SSE2)
  klcf_add_kernel_build(klcf_kernels avx2 DEFINES KLCF_AVX2 FLAGS ${avx2})
  klcf_add_kernel_build(klcf_kernels avx512 DEFINES KLCF_AVX512 FLAGS ${avx512})
  # Recent xsimd takes VBMI2 only together with VBMI and IFMA.
  klcf_add_kernel_build(klcf_kernels avx512_bitalg DEFINES KLCF_AVX512 KLCF_BITALG
    FLAGS ${avx512} -mavx512bitalg -mavx512vbmi2 -mavx512vbmi -mavx512ifma)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  klcf_add_kernel_build(klcf_kernels neon DEFINES KLCF_NEON)
else()
  message(FATAL_ERROR "klcf has kernels for x86-64 and AArch64, not for ${CMAKE_SYSTEM_PROCESSOR}")
endif()
