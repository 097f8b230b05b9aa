# A project that uses the physics library: an installed one, or else the one at PMSURVEY_GIT.
cmake_minimum_required(VERSION 3.21)
project(advance CXX)

set(PMSURVEY_GIT "" CACHE STRING "URL of a pmsurvey repository to fetch and build")
set(PMSURVEY_GIT_TAG main CACHE STRING "Its branch, tag or commit")

if(PMSURVEY_GIT)
  include(FetchContent)
  FetchContent_Declare(pmsurvey GIT_REPOSITORY ${PMSURVEY_GIT} GIT_TAG ${PMSURVEY_GIT_TAG})
  FetchContent_MakeAvailable(pmsurvey)
else()
  find_package(pmsurvey 0.1 REQUIRED)
endif()

add_executable(advance advance.cpp)
target_link_libraries(advance PRIVATE pmsurvey::physics)
