add_library(polydeg_settings INTERFACE)
target_include_directories(polydeg_settings INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include
                           ${PROJECT_BINARY_DIR}/generated)
target_include_directories(polydeg_settings SYSTEM INTERFACE ${polydeg_include_dirs})
target_compile_definitions(polydeg_settings INTERFACE _GNU_SOURCE PD_VERSION="${PROJECT_VERSION}")
set(polydeg_flags -ffp-contract=off -fno-math-errno)
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  list(APPEND polydeg_flags -fcx-limited-range)
endif()
polydeg_compiles(POLYDEG_IS_X86 "#ifndef __x86_64__\n#error\n#endif\nint main(void) { return 0; }")
if(POLYDEG_IS_X86)
  list(APPEND polydeg_flags -mpopcnt)
endif()
set(polydeg_link_options "")
if(POLYDEG_SANITIZE)
  set(polydeg_link_options -fsanitize=${POLYDEG_SANITIZE})
  list(APPEND polydeg_flags -fsanitize=${POLYDEG_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -UNDEBUG)
  target_compile_definitions(polydeg_settings INTERFACE PD_SANITIZED)
endif()
target_compile_options(polydeg_settings INTERFACE ${polydeg_flags})
target_link_options(polydeg_settings INTERFACE ${polydeg_link_options})

# A set of objects of the product, as opposed to the tests.
function(polydeg_part name)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PUBLIC polydeg_settings)
  if(POLYDEG_STRICT)
    target_compile_options(${name} PRIVATE -Werror -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes
                           -Wmissing-prototypes -Wvla -Wundef -Wwrite-strings -Wformat-security
                           -Wno-missing-field-initializers)
  endif()
endfunction()

# Parsing FLINT's headers takes longer than compiling most of the files that include them.
function(polydeg_precompile name)
  target_precompile_headers(${name} PRIVATE ${PROJECT_SOURCE_DIR}/core/base/integers.h)
endfunction()
