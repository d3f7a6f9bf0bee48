# Writes a header whose macro lists the files of a folder, by their names.
function(polydeg_list_files folder header macro)
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${folder} ${folder}/*.c)
  list(TRANSFORM names REPLACE "(.*)\\.c" "X(\\1)")
  list(JOIN names " " names)
  file(CONFIGURE OUTPUT ${generated}/${header} CONTENT "#define ${macro}(X) ${names}\n")
endfunction()

polydeg_list_files(bench/suite benchmark_list.h BENCHMARKS)
polydeg_list_files(cli/commands command_files.h COMMAND_FILES)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " recorded_flags ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${polydeg_flags})
add_custom_target(polydeg_build_facts BYPRODUCTS ${generated}/build_facts.h VERBATIM
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/build_facts.h
                          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" "-DFLAGS=${recorded_flags}"
                          -P ${PROJECT_SOURCE_DIR}/cmake/build_facts.cmake)
