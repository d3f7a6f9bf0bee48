include(CMakePackageConfigHelpers)

add_custom_command(OUTPUT polydeg.1 polydeg.bash DEPENDS polydeg_cli
                   COMMAND polydeg_cli help --man > polydeg.1
                   COMMAND polydeg_cli help --bash > polydeg.bash)
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  polydeg_leave_out("the man page and the completion" "the program that writes them cannot run here")
else()
  add_custom_target(polydeg_help ALL DEPENDS polydeg.1 polydeg.bash)
endif()

install(TARGETS polydeg EXPORT polydeg)
install(TARGETS polydeg_cli)
if(TARGET polydeg-mpi)
  install(TARGETS polydeg-mpi COMPONENT mpi)
endif()
install(DIRECTORY include/polydeg TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/polydeg.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
install(FILES ${PROJECT_BINARY_DIR}/polydeg.bash RENAME polydeg
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions OPTIONAL)
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/polydeg)
install(EXPORT polydeg NAMESPACE polydeg:: FILE polydegConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(polydegConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/polydegConfigVersion.cmake DESTINATION ${package_dir})

# Relative paths, so that the prefix can be chosen at installation.
file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pkgconfig_to_prefix "${pkgconfig_to_prefix}")
configure_file(cmake/polydeg.pc.in polydeg.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/polydeg.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# polydeg-mpi is a package of its own, so that the plain one does not depend on MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The polydeg maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME polydeg)
set(CPACK_DEBIAN_PACKAGE_DEPENDS liblapacke) # loaded at run time, so not found by itself
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0, ocl-icd-libopencl1 | libopencl1, pocl-opencl-icd | opencl-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS gnuplot-nox)
include(CPack)
