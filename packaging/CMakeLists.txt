# What is installed with the program, and the Debian package.
include(GNUInstallDirs)

set(man_page ${CMAKE_CURRENT_BINARY_DIR}/upto.1)
add_custom_command(
  OUTPUT ${man_page}
  COMMAND ${UPTO_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/make_man_page.py $<TARGET_FILE:upto> ${man_page}
  DEPENDS upto make_man_page.py
  COMMENT "Making the man page"
  VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page})

install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME upto)
install(FILES upto.service DESTINATION lib/systemd/system)
install(DIRECTORY ../docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The upto project")
set(CPACK_PACKAGE_DESCRIPTION
    "Decides equality, inclusion and emptiness of regexes, automata and temporal
formulas, on the command line and as a daemon.")
set(CPACK_STRIP_FILES ON)
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst
                                       ${CMAKE_CURRENT_SOURCE_DIR}/prerm)
include(CPack)
