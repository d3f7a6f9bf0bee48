# cmake -DINPUT=... -DOUTPUT=... -P tidy_commands.cmake: the compile commands for clang-tidy.
# Of the many builds of one source, it keeps those that together reach every header.
file(READ ${INPUT} commands)
string(REPLACE " -fcx-limited-range" "" commands "${commands}")
# Without the precompiled header, each file must include what it uses.
string(REGEX REPLACE " -Winvalid-pch[^\n]* [^ ]*cmake_pch\\.h " " " commands "${commands}")
string(REGEX REPLACE "{\n[^\n]*\n[^\n]*(emulated_[0-9]+|_portable_(50|64|128|0)|_avx2_(8|128|256)|_avx512_(8|50|128|256|0)|_kernels_2)\\.dir[^\n]*\n[^}]*},\n"
       "" commands "${commands}")
file(WRITE ${OUTPUT} "${commands}")
