# For hosts that use CMake, through FetchContent or add_subdirectory: generates a bundle while
# configuring, and builds it as the static library deburr::deburr. See docs/vendoring.md.
cmake_minimum_required(VERSION 3.18)
project(deburr LANGUAGES C)

if(NOT DEFINED DEBURR_SHAPERS)
  set(DEBURR_SHAPERS all)
endif()
if(NOT DEFINED DEBURR_OPTIONS)
  set(DEBURR_OPTIONS --methods all --oversampler --oscillators all)
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(bundle "${PROJECT_BINARY_DIR}/bundle")
set(inputs "${PROJECT_BINARY_DIR}/inputs.txt")
set(arguments --out "${bundle}" --inputs "${inputs}" ${DEBURR_OPTIONS} --shaper ${DEBURR_SHAPERS})
foreach(path IN LISTS DEBURR_SHAPER_FILES)
  get_filename_component(path "${path}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
  list(APPEND arguments "${path}")
endforeach()

# Generating is slow, so it is skipped unless the arguments or a file that it reads has changed.
macro(deburr_take_fingerprint)
  file(GLOB_RECURSE watched gen/*.py templates/*.j2 kernels/*.[ch] include/*.h)
  if(EXISTS "${inputs}")
    file(STRINGS "${inputs}" read ENCODING UTF-8)
    list(APPEND watched ${read})
  endif()
  set(fingerprint "${arguments}")
  foreach(path IN LISTS watched)
    if(EXISTS "${path}")
      file(SHA1 "${path}" hash)
      string(SHA1 fingerprint "${fingerprint}${hash}")
    endif()
  endforeach()
endmacro()

deburr_take_fingerprint()
if(NOT fingerprint STREQUAL DEBURR_FINGERPRINT OR NOT EXISTS "${bundle}/deburr.h")
  execute_process(COMMAND "${Python3_EXECUTABLE}" -B -m gen bundle ${arguments}
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "deburr: generation failed, for the reason above")
  endif()
  deburr_take_fingerprint()
  set(DEBURR_FINGERPRINT "${fingerprint}" CACHE INTERNAL "")
endif()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${watched})

file(GLOB sources "${bundle}/*.c")
add_library(deburr STATIC ${sources})
add_library(deburr::deburr ALIAS deburr)
target_include_directories(deburr PUBLIC "${bundle}")
set_target_properties(deburr PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  # Unoptimised kernels cannot keep up with audio, so debug builds get -O2 too.
  target_compile_options(deburr PRIVATE -O2 -fno-fast-math -ffp-contract=off -fno-math-errno
                                        -fno-trapping-math -ftree-vectorize)
  target_compile_definitions(deburr PRIVATE DEBURR_STRICT_FLAGS)
endif()
