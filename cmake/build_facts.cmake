# What a benchmark record says of the build. Flags that hold a path are left out.
execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
                OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT commit) # a copy of the sources, without their history
  set(commit "$ENV{POLYDEG_COMMIT}")
endif()
if(NOT commit)
  set(commit unknown)
endif()
string(REGEX REPLACE " ?[^ ]*[/\"\\\\][^ ]*" "" FLAGS "${FLAGS}")
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT
     "#define BUILD_COMMIT \"${commit}\"\n#define BUILD_COMPILER \"${COMPILER}\"\n#define BUILD_FLAGS \"${FLAGS}\"\n")
