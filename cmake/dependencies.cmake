# FLINT 2, Arb and GLPK come without pkg-config files, so everything is found by its header.
set(polydeg_libraries "")
set(polydeg_include_dirs "")

function(polydeg_require name header package)
  find_path(${name}_INCLUDE_DIR ${header})
  if(ARGN)
    find_library(${name}_LIBRARY NAMES ${ARGN})
  endif()
  if(NOT ${name}_INCLUDE_DIR OR (ARGN AND NOT ${name}_LIBRARY))
    message(FATAL_ERROR "${name} was not found. On Debian it is ${package}; scripts/run installs it.")
  endif()
  set(polydeg_libraries ${polydeg_libraries} ${${name}_LIBRARY} PARENT_SCOPE)
  set(polydeg_include_dirs ${polydeg_include_dirs} ${${name}_INCLUDE_DIR} PARENT_SCOPE)
endfunction()

find_path(FLINT3_INCLUDE_DIR flint/acb.h)
if(NOT FLINT3_INCLUDE_DIR)
  polydeg_require(ARB acb.h libflint-arb-dev flint-arb arb)
endif()
polydeg_require(FLINT flint/flint.h libflint-dev flint)
polydeg_require(GLPK glpk.h libglpk-dev glpk)
polydeg_require(GMP gmp.h libgmp-dev gmp)
polydeg_require(JANSSON jansson.h libjansson-dev jansson)
polydeg_require(ZLIB zlib.h zlib1g-dev z)
polydeg_require(ZSTD zstd.h libzstd-dev zstd)
# Loaded at run time, first by its usual names and then from here.
find_library(LAPACKE_LIBRARY NAMES lapacke openblas PATH_SUFFIXES opt/lapack/lib opt/openblas/lib)

find_package(Threads REQUIRED)
list(APPEND polydeg_libraries Threads::Threads m ${CMAKE_DL_LIBS})

