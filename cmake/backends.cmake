# The CPU walk, once for each instruction set and width. The program picks among them at run time.
set(polydeg_flags_portable -DVECTOR_BYTES=16)
set(polydeg_flags_avx2 -DVECTOR_BYTES=32 -mavx2 -mfma -mbmi -mbmi2)
set(polydeg_flags_avx512 -DVECTOR_BYTES=64 -mavx512bw -mavx512dq -mavx512vl -mfma -mbmi -mbmi2)
set(polydeg_widths 8 32 50 64 128 256 0)

function(polydeg_tier_source result width)
  if(width LESS_EQUAL 32 AND width GREATER 0)
    set(${result} ${PROJECT_SOURCE_DIR}/backends/cpu/tier_byte.c PARENT_SCOPE)
  else()
    set(${result} ${PROJECT_SOURCE_DIR}/backends/cpu/tier_wide.c PARENT_SCOPE)
  endif()
endfunction()

set(instruction_sets portable)
if(POLYDEG_IS_X86 AND POLYDEG_X86_VECTORS)
  list(APPEND instruction_sets avx2 avx512)
  set_source_files_properties(backends/cpu/walker.c PROPERTIES COMPILE_DEFINITIONS PD_X86_VECTORS)
endif()
foreach(isa IN LISTS instruction_sets)
  foreach(width IN LISTS polydeg_widths)
    polydeg_tier_source(source ${width})
    polydeg_part(polydeg_${isa}_${width} ${source})
    target_compile_options(polydeg_${isa}_${width} PRIVATE -DISA=${isa} -DWIDTH=${width} ${polydeg_flags_${isa}})
    list(APPEND polydeg_parts polydeg_${isa}_${width})
  endforeach()
endforeach()

# The one kernel source, in the order of source.h: as host C, as text for OpenCL, and through nvcc.
file(STRINGS backends/kernels/source.h kernel_files REGEX "^#include")
list(TRANSFORM kernel_files REPLACE "#include \"(.*)\"" "${PROJECT_SOURCE_DIR}/\\1")
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})

function(polydeg_embed name)
  string(REPLACE ";" "|" inputs "${ARGN}")
  add_custom_command(OUTPUT ${generated}/${name}.c DEPENDS ${ARGN} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DOUTPUT=${generated}/${name}.c
                             -DINPUTS=${inputs} -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  target_sources(polydeg_core PRIVATE ${generated}/${name}.c)
endfunction()

foreach(arith 0 1 2)
  polydeg_part(polydeg_host_kernels_${arith} backends/device/host_kernels.c)
  target_compile_definitions(polydeg_host_kernels_${arith} PRIVATE ARITH=${arith})
  list(APPEND polydeg_parts polydeg_host_kernels_${arith})
endforeach()

if(polydeg_with_opencl)
  polydeg_embed(pd_kernel_source ${kernel_files})
  target_sources(polydeg_core PRIVATE opencl/backend.c opencl/platforms.c opencl/program.c)
  target_include_directories(polydeg_core SYSTEM PRIVATE ${OpenCL_INCLUDE_DIR})
  target_compile_definitions(polydeg_settings INTERFACE PD_WITH_OPENCL)
endif()

if(polydeg_with_cuda)
  set(targets ${polydeg_cuda_flags})
  if(POLYDEG_STRICT)
    list(APPEND targets -Xptxas=-warn-spills,-warn-lmem-usage,-Werror)
  endif()
  foreach(arith 0 1 2)
    add_custom_command(OUTPUT ${generated}/kernels_${arith}.fatbin DEPENDS ${kernel_files} VERBATIM
                       COMMAND ${polydeg_nvcc} -fatbin -O3 -fmad=false -DARITH=${arith} ${targets} -Xfatbin=--ident=polydeg-arith-${arith}
                               -I${PROJECT_SOURCE_DIR} -o ${generated}/kernels_${arith}.fatbin
                               ${PROJECT_SOURCE_DIR}/cuda/kernels.cu)
    polydeg_embed(pd_cuda_image_${arith} ${generated}/kernels_${arith}.fatbin)
  endforeach()
  target_sources(polydeg_core PRIVATE cuda/backend.c)
  target_include_directories(polydeg_core SYSTEM PRIVATE ${polydeg_cuda_include_dirs})
  target_compile_definitions(polydeg_settings INTERFACE PD_WITH_CUDA)
endif()

target_link_libraries(polydeg_settings INTERFACE ${polydeg_libraries})
