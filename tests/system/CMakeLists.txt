# Each test_*.py is one CTest test, with the label "system".
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter)

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module STEM name)
  string(REGEX REPLACE "^test_" "system." name ${name})
  add_test(NAME ${name} COMMAND Python::Interpreter -m pytest -q -ra -p no:cacheprovider ${module})
  set_tests_properties(
    ${name} PROPERTIES LABELS system TIMEOUT 900 ENVIRONMENT
                       "PMSURVEY=${PROJECT_BINARY_DIR}/pmsurvey")
endforeach()
