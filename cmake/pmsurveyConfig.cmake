# Read by find_package(pmsurvey). The library is static, so what it links must be found too.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)

include(${CMAKE_CURRENT_LIST_DIR}/pmsurveyTargets.cmake)
