cmake_minimum_required(VERSION 3.25)
project(buoyd VERSION 1.0.0 DESCRIPTION "Wave power, model validation and weather windows from wave buoys" LANGUAGES C CXX)

option(BUOYD_TESTS "Build the tests" OFF)
option(BUOYD_WERROR "Treat warnings in the source as errors" OFF)
set(BUOYD_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -fno-math-errno")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BUOYD_SANITIZE)
  add_compile_options(-fsanitize=${BUOYD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${BUOYD_SANITIZE})
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layer.cmake)

add_subdirectory(core)
add_subdirectory(adapters)
add_subdirectory(daemon)

if(BUOYD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
