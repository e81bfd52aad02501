# Cross, sanitizer and release builds of the addon, run by cmake-js: see docs/explanation/native.md.
# `npm install` builds the same sources, with the same flags, from binding.gyp.
cmake_minimum_required(VERSION 3.18)
project(decitrack LANGUAGES CXX)

option(DECITRACK_SANITIZE "Stop at any memory error or undefined behaviour" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

file(GLOB sources CONFIGURE_DEPENDS native/binding/*.cc native/platform/*.cc native/solvers/*.cc)
add_library(decitrack MODULE ${sources})
set_target_properties(decitrack PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(decitrack PRIVATE native)
target_include_directories(decitrack SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(decitrack PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS)
# Fused multiply-adds would make results differ between processors.
target_compile_options(decitrack PRIVATE -ffp-contract=off -Wall -Wextra)

if(DECITRACK_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(decitrack PRIVATE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer -Werror)
  # These check each index against a vector's size, where the sanitizer knows only its capacity.
  target_compile_definitions(decitrack PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(decitrack PRIVATE ${sanitizers})
else()
  target_link_options(decitrack PRIVATE -s)
endif()
