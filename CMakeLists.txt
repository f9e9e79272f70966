cmake_minimum_required(VERSION 3.18)
project(rerail_kernel LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(RERAIL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS kernel/*.cpp)
nanobind_add_module(_kernel NB_STATIC NB_SUPPRESS_WARNINGS NOMINSIZE LTO ${sources})

if(NOT MSVC)
  # Fused multiply-adds would make a seed give different runs on different processors.
  target_compile_options(_kernel PRIVATE -Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
endif()
if(RERAIL_SANITIZE)
  target_compile_definitions(_kernel PRIVATE _GLIBCXX_ASSERTIONS)
  target_compile_options(_kernel PRIVATE -fsanitize=${RERAIL_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(_kernel PRIVATE -fsanitize=${RERAIL_SANITIZE})
endif()

install(TARGETS _kernel LIBRARY DESTINATION rerail/solvers)
