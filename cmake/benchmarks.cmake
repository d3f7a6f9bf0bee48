# Every file in bench/suite/ is a benchmark of that name.
file(GLOB benchmark_names CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/bench/suite bench/suite/*.c)
list(TRANSFORM benchmark_names REPLACE "(.*)\\.c" "X(\\1)")
list(JOIN benchmark_names " " benchmark_names)
file(CONFIGURE OUTPUT ${generated}/benchmark_list.h CONTENT "#define BENCHMARKS(X) ${benchmark_names}\n")

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " recorded_flags ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${polydeg_flags})
add_custom_target(polydeg_build_facts BYPRODUCTS ${generated}/build_facts.h VERBATIM
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/build_facts.h
                          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" "-DFLAGS=${recorded_flags}"
                          -P ${PROJECT_SOURCE_DIR}/cmake/build_facts.cmake)
