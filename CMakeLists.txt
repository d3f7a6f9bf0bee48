cmake_minimum_required(VERSION 3.21...3.25)
project(polydeg VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Exact degrees of binomial systems, and volumes of polytopes")

option(POLYDEG_TESTS "Build the tests, where cmocka is found" ${PROJECT_IS_TOP_LEVEL})
option(POLYDEG_OPENCL "Build the OpenCL backend, where its headers are found" ON)
option(POLYDEG_CUDA "Build the CUDA backend, where nvcc is found" ON)
option(POLYDEG_MPI "Build polydeg-mpi, where MPI is found" ${PROJECT_IS_TOP_LEVEL})
option(POLYDEG_PYTHON "Build the Python package, where Python's headers are found" OFF)
option(POLYDEG_X86_VECTORS "Also build the walk for AVX2 and AVX-512, on x86-64" ON)
option(POLYDEG_STRICT "Treat strict warnings in the source as errors" OFF)
set(POLYDEG_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/optional.cmake)
include(cmake/settings.cmake)

# The verifier sees GMP and GLPK, and nothing else of this project.
file(GLOB_RECURSE verifier_sources CONFIGURE_DEPENDS verify/*.c)
polydeg_part(polydeg_verifier ${verifier_sources})

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS core/*.c backends/*.c api/*.c)
# These are compiled several times, in cmake/backends.cmake.
list(FILTER library_sources EXCLUDE REGEX "/(host_kernels|tier_[a-z]*)\\.c$")
polydeg_part(polydeg_core ${library_sources})
# Elsewhere no product is fused with a sum, so that a seed gives one lifting on every processor.
set_source_files_properties(core/numeric/evaluate.c core/numeric/lanes.c core/mixed/events.c
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=fast SKIP_PRECOMPILE_HEADERS ON)
if(LAPACKE_LIBRARY)
  set_source_files_properties(core/dual/lapack.c PROPERTIES COMPILE_DEFINITIONS PD_LAPACKE_PATH="${LAPACKE_LIBRARY}")
endif()
polydeg_precompile(polydeg_core)
set(polydeg_parts polydeg_verifier polydeg_core)
include(cmake/backends.cmake)

foreach(part IN LISTS polydeg_parts)
  list(APPEND polydeg_objects $<TARGET_OBJECTS:${part}>)
endforeach()
add_library(polydeg SHARED ${polydeg_objects})
add_library(polydeg::polydeg ALIAS polydeg)
target_link_libraries(polydeg PRIVATE ${polydeg_libraries})
target_link_options(polydeg PRIVATE ${polydeg_link_options})
if(POLYDEG_HAS_VERSION_SCRIPT)
  target_link_options(polydeg PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()
target_include_directories(polydeg PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(polydeg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# The programs hold the library, so they run from anywhere.
add_library(polydeg_static STATIC ${polydeg_objects})
target_link_libraries(polydeg_static PUBLIC polydeg_settings)

# The tests use the simulator too.
file(GLOB simulation_sources CONFIGURE_DEPENDS bench/simulation/*.c)
polydeg_part(polydeg_simulation ${simulation_sources})

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c cli/commands/*.c bench/harness/*.c bench/parts/*.c bench/report/*.c bench/suite/*.c)
list(FILTER command_sources EXCLUDE REGEX "cli/main.c")
include(cmake/generated.cmake)
polydeg_part(polydeg_commands ${command_sources})
polydeg_precompile(polydeg_commands)
add_dependencies(polydeg_commands polydeg_build_facts)

polydeg_part(polydeg_main cli/main.c)
add_executable(polydeg_cli)
target_link_libraries(polydeg_cli PRIVATE polydeg_main polydeg_commands polydeg_simulation polydeg_static)
set_target_properties(polydeg_cli PROPERTIES OUTPUT_NAME polydeg)

if(MPI_C_FOUND)
  polydeg_part(polydeg_mpi_main cli/mpi/main.c cli/mpi/transport.c)
  target_link_libraries(polydeg_mpi_main PRIVATE MPI::MPI_C)
  add_executable(polydeg-mpi)
  target_link_libraries(polydeg-mpi PRIVATE polydeg_mpi_main polydeg_commands polydeg_simulation polydeg_static MPI::MPI_C)
endif()

if(POLYDEG_PYTHON)
  include(cmake/python.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/install.cmake)
endif()
if(polydeg_with_tests)
  enable_testing()
  add_subdirectory(tests)
endif()
