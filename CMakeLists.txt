cmake_minimum_required(VERSION 3.16)
project(generalize CXX)

# All off by default: pack_install must need nothing but SWI-Prolog, CMake and a compiler.
option(GENERALIZE_TESTS "Build the GoogleTest suite, and switch the asserts on" OFF)
option(GENERALIZE_BENCH "Build the peers that bench/ compares with" OFF)
option(GENERALIZE_WERROR "Treat compiler warnings as errors" OFF)
set(GENERALIZE_SANITIZE "" CACHE STRING "A value for -fsanitize=")

# pack_install passes on the build type of swipl itself, which distributions often set to None.
string(TOUPPER "${CMAKE_BUILD_TYPE}" BUILD_TYPE)
if(NOT BUILD_TYPE MATCHES "^(DEBUG|RELWITHDEBINFO)$")
  set(CMAKE_BUILD_TYPE Release)
endif()
if(MSVC)
  message(FATAL_ERROR "generalize needs GCC or Clang.")
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(GENERALIZE_TESTS)
  string(REPLACE "-DNDEBUG" "" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
if(GENERALIZE_WERROR)
  add_compile_options(-Wall -Wextra -Werror)
endif()
if(GENERALIZE_SANITIZE)
  add_compile_options(-fsanitize=${GENERALIZE_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${GENERALIZE_SANITIZE})
endif()

find_package(Threads REQUIRED)
file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS cpp/base/*.cpp cpp/terms/*.cpp cpp/solvers/*.cpp cpp/algorithms/*.cpp)
add_library(generalize_core STATIC ${CORE_SOURCES})
target_include_directories(generalize_core PUBLIC cpp)
target_link_libraries(generalize_core PUBLIC Threads::Threads)

# find_package(SWIPL) would ignore the -DSWIPL that pack_install passes.
find_program(SWIPL swipl)
if(NOT SWIPL)
  message(FATAL_ERROR "swipl was not found. On Debian, install swi-prolog-nox.")
endif()
execute_process(COMMAND ${SWIPL} --dump-runtime-variables OUTPUT_VARIABLE SWIPL_VARIABLES)
foreach(name PLBASE PLARCH PLSOEXT PLLIBDIR)
  string(REGEX MATCH "${name}=\"([^\"]*)\"" _ "${SWIPL_VARIABLES}")
  set(${name} "${CMAKE_MATCH_1}")
endforeach()

file(GLOB_RECURSE SWI_SOURCES CONFIGURE_DEPENDS cpp/swi/*.cpp)
list(FILTER SWI_SOURCES EXCLUDE REGEX "/module\\.cpp$")
add_library(generalize_swi OBJECT ${SWI_SOURCES})
target_include_directories(generalize_swi SYSTEM PUBLIC ${PLBASE}/include)
target_link_libraries(generalize_swi PUBLIC generalize_core)
if(APPLE OR WIN32)
  # Only ELF leaves the PL_ symbols to the loading process.
  find_library(LIBSWIPL swipl HINTS ${PLLIBDIR} ${PLBASE}/bin ${PLBASE}/lib)
  target_link_libraries(generalize_swi PUBLIC ${LIBSWIPL})
endif()

function(add_prolog_module target)
  add_library(${target} MODULE ${PROJECT_SOURCE_DIR}/cpp/swi/module.cpp)
  target_link_libraries(${target} PRIVATE generalize_swi)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME generalize4pl PREFIX "" SUFFIX ".${PLSOEXT}")
endfunction()
add_prolog_module(generalize4pl)
install(FILES $<TARGET_FILE:generalize4pl> DESTINATION ${PROJECT_SOURCE_DIR}/lib/${PLARCH})

# pack_install runs make with one job, which takes minutes. So in its folder, make calls itself.
if(CMAKE_GENERATOR MATCHES Makefiles AND PROJECT_BINARY_DIR STREQUAL "${PROJECT_SOURCE_DIR}/build"
   AND NOT GENERALIZE_TESTS)
  cmake_host_system_information(RESULT CORES QUERY NUMBER_OF_LOGICAL_CORES)
  set_target_properties(generalize_core generalize_swi generalize4pl PROPERTIES EXCLUDE_FROM_ALL ON)
  add_custom_target(on_all_cores ALL
    COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS
            ${CMAKE_COMMAND} --build . --target generalize4pl --parallel ${CORES})
endif()

if(GENERALIZE_TESTS)
  add_subdirectory(test)
endif()
if(GENERALIZE_BENCH)
  add_subdirectory(bench)
endif()
