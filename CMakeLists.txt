cmake_minimum_required(VERSION 3.16)
project(generalize CXX)

# All off by default: pack_install must need nothing but SWI-Prolog, CMake and a compiler.
option(GENERALIZE_TESTS "Build the GoogleTest suite, on a core with asserts" OFF)
option(GENERALIZE_ASSERTS "Keep the asserts in the Prolog module too" OFF)
option(GENERALIZE_BENCH "Build the peers that bench/ compares with" OFF)
option(GENERALIZE_WERROR "Treat compiler warnings as errors" OFF)
set(GENERALIZE_SANITIZE "" CACHE STRING "A value for -fsanitize=")
option(GENERALIZE_ALL_PASSES "Skip none of the passes of GCC's -O3" OFF)
option(GENERALIZE_UNITY "Compile many files as one: faster from nothing, slower after an edit" ON)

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

# These passes lengthen an install and gain nothing, as the bench suite `compiler` shows. Plain -O2
# would slow the clique search by 40%.
set(SKIPPED_PASSES gcse schedule-insns2 tree-vrp tree-partial-pre)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT GENERALIZE_ALL_PASSES)
  foreach(pass ${SKIPPED_PASSES})
    add_compile_options(-fno-${pass})
  endforeach()
endif()
# The x87 unit rounds a value anew whenever it is stored, so that two comparisons of it can disagree.
include(CheckCXXSymbolExists)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  check_cxx_symbol_exists(__i386__ "" IS_I386)
endif()
if(IS_I386)
  add_compile_options(-msse2 -mfpmath=sse)
endif()
if(GENERALIZE_WERROR)
  add_compile_options(-Wall -Wextra -Werror)
endif()
if(GENERALIZE_SANITIZE)
  add_compile_options(-fsanitize=${GENERALIZE_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${GENERALIZE_SANITIZE})
endif()

# Puts each source of a target in the unit of its layer. Groups came with CMake 3.18.
function(compile_in_units target)
  if(GENERALIZE_UNITY AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.18)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes the files that a unit includes for headers.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
      file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
      string(REGEX MATCH "algorithms/cutting|algorithms/many_goals|algorithms|solvers/sat|solvers|swi|support" unit ${path})
      string(MAKE_C_IDENTIFIER "_${unit}" unit)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
    endforeach()
  endif()
endfunction()

find_package(Threads REQUIRED)
file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS
     cpp/base/*.cpp cpp/terms/*.cpp cpp/solvers/*.cpp cpp/algorithms/*.cpp)
foreach(core generalize_core checked_core)
  add_library(${core} STATIC EXCLUDE_FROM_ALL ${CORE_SOURCES})
  target_include_directories(${core} PUBLIC cpp)
  target_link_libraries(${core} PUBLIC Threads::Threads)
  compile_in_units(${core})
endforeach()
# -O1 compiles in half the time, and the tests' inputs are small.
target_compile_options(checked_core PUBLIC -UNDEBUG PRIVATE -O1)

# find_package(SWIPL) would ignore the -DSWIPL that pack_install passes.
find_program(SWIPL swipl)
if(NOT SWIPL)
  message(FATAL_ERROR "swipl was not found. On Debian, install swi-prolog-nox.")
endif()
execute_process(COMMAND ${SWIPL} --dump-runtime-variables OUTPUT_VARIABLE SWIPL_VARIABLES)
foreach(name PLBASE PLARCH PLSOEXT PLLIBDIR PLLIBSWIPL)
  string(REGEX MATCH "${name}=\"([^\"]*)\"" _ "${SWIPL_VARIABLES}")
  set(${name} "${CMAKE_MATCH_1}")
endforeach()

file(GLOB_RECURSE SWI_SOURCES CONFIGURE_DEPENDS cpp/swi/*.cpp)
list(FILTER SWI_SOURCES EXCLUDE REGEX "/module\\.cpp$")
add_library(generalize_swi OBJECT ${SWI_SOURCES})
target_include_directories(generalize_swi SYSTEM PUBLIC ${PLBASE}/include)
target_link_libraries(generalize_swi PUBLIC $<IF:$<BOOL:${GENERALIZE_ASSERTS}>,checked_core,generalize_core>)
compile_in_units(generalize_swi)
if(APPLE OR WIN32)
  # Only ELF leaves the PL_ symbols to the loading process.
  get_filename_component(LIBSWIPL_FOLDER "${PLLIBSWIPL}" DIRECTORY)
  find_library(LIBSWIPL swipl HINTS ${LIBSWIPL_FOLDER} ${PLLIBDIR} ${PLBASE}/bin ${PLBASE}/lib)
  if(NOT LIBSWIPL)
    message(FATAL_ERROR "libswipl was not found near ${PLBASE}. Name its file with -DLIBSWIPL.")
  endif()
  target_link_libraries(generalize_swi PUBLIC ${LIBSWIPL})
endif()

# The Prolog code refuses a core that was built from another version of the pack.
file(STRINGS pack.pl PACK_VERSION REGEX "^version\\(")
string(REGEX MATCH "'(.*)'" _ "${PACK_VERSION}")
set(PACK_VERSION "${CMAKE_MATCH_1}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pack.pl)

function(add_prolog_module target)
  add_library(${target} MODULE ${PROJECT_SOURCE_DIR}/cpp/swi/module.cpp)
  target_link_libraries(${target} PRIVATE generalize_swi)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME generalize4pl PREFIX "" SUFFIX ".${PLSOEXT}")
  target_compile_definitions(${target} PRIVATE PACK_VERSION="${PACK_VERSION}")
  if(MINGW)
    # Windows would not find libstdc++-6.dll, which SWI-Prolog does not ship.
    target_link_options(${target} PRIVATE -static)
  endif()
endfunction()
add_prolog_module(generalize4pl)

# The module as another version of SWI-Prolog would have built it, to test that it is refused.
add_prolog_module(stale_module)
target_compile_definitions(stale_module PRIVATE PLVERSION=80402)
set_target_properties(stale_module PROPERTIES LIBRARY_OUTPUT_DIRECTORY test/stale)
if(NOT GENERALIZE_TESTS)
  set_target_properties(stale_module PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

install(FILES $<TARGET_FILE:generalize4pl> DESTINATION ${PROJECT_SOURCE_DIR}/lib/${PLARCH})

# pack_install runs make with one job, which is slow. So in its folder, make calls itself.
if(CMAKE_GENERATOR MATCHES Makefiles AND PROJECT_BINARY_DIR STREQUAL "${PROJECT_SOURCE_DIR}/build"
   AND NOT GENERALIZE_TESTS)
  cmake_host_system_information(RESULT CORES QUERY NUMBER_OF_LOGICAL_CORES)
  set_target_properties(generalize_swi generalize4pl PROPERTIES EXCLUDE_FROM_ALL ON)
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
