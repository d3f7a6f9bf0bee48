# cmake -DNAME=symbol -DOUTPUT=file.c "-DINPUTS=a|b" -P embed.cmake: the files, joined, as a C array.
string(REPLACE "|" ";" inputs "${INPUTS}")
set(bytes "")
foreach(input IN LISTS inputs)
  file(READ "${input}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," hex "${hex}")
  string(APPEND bytes "${hex}\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <stddef.h>\n_Alignas(16) const unsigned char ${NAME}[] = {\n${bytes}};\n"
                       "const size_t ${NAME}_size = sizeof ${NAME};\n")
