# Makes the Unicode tables from the Unicode Character Database, as part of upto_core.
find_program(UPTO_PYTHON python3 REQUIRED)
find_path(UPTO_UNICODE_DATA UnicodeData.txt PATHS /usr/share/unicode /usr/share/unicode/ucd
          DOC "The folder of the Unicode Character Database" REQUIRED)

set(unicode_tables ${CMAKE_CURRENT_BINARY_DIR}/unicode_tables.cpp)
add_custom_command(
  OUTPUT ${unicode_tables}
  COMMAND ${UPTO_PYTHON} ${CMAKE_CURRENT_LIST_DIR}/make_tables.py ${UPTO_UNICODE_DATA} ${unicode_tables}
  DEPENDS ${CMAKE_CURRENT_LIST_DIR}/make_tables.py ${UPTO_UNICODE_DATA}/UnicodeData.txt
  COMMENT "Making the Unicode tables"
  VERBATIM)
target_sources(upto_core PRIVATE ${unicode_tables})
