# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS odeseries-cli)
install(FILES docs/odeseries.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.1 EXCLUDE)
file(GLOB example_models CONFIGURE_DEPENDS golden/*.model golden/*.ode)
install(FILES ${example_models} DESTINATION ${CMAKE_INSTALL_DATADIR}/odeseries/models)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
install(TARGETS odeseries EXPORT odeseries-targets)
foreach(header odeseries.h base/error.h model/error.h model/model.h methods/series.h emit/output.h
    methods/styles/style.h api/commands.h api/options.h api/results.h)
  get_filename_component(folder odeseries/${header} DIRECTORY)
  install(FILES lib/odeseries/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/odeseries)
install(EXPORT odeseries-targets NAMESPACE odeseries:: DESTINATION ${package_folder})
write_basic_package_version_file(odeseries-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES apps/package/odeseries-config.cmake ${PROJECT_BINARY_DIR}/odeseries-config-version.cmake
  DESTINATION ${package_folder})

# Relative to the file itself, so that it holds under any prefix.
file(RELATIVE_PATH prefix_from_pkgconfig /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
if(NOT Iconv_IS_BUILT_IN)
  set(iconv_flag ${Iconv_LIBRARY})
endif()
configure_file(apps/package/odeseries.pc.in odeseries.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/odeseries.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "The odeseries maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME odeseries)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Builds series by Adomian decomposition, Picard iteration, homotopy\nperturbation and related methods, checks them, and writes them out.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS pandoc)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "texlive-latex-base, texlive-pictures")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libodeseries-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The static library and its headers, for CMake and pkg-config.")
# The library is static, so a program that uses it needs these too.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libginac-dev, libflint-dev, libfmt-dev, libmpfr-dev, pkg-config")
if(ARB_LIBRARY)
  string(APPEND CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS ", libflint-arb-dev")
endif()
# The program's package of version 1.0 holds the library's files.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_REPLACES "odeseries (<< 1.1)")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_BREAKS "odeseries (<< 1.1)")
include(CPack)
