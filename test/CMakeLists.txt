find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)

file(GLOB SUPPORT_SOURCES CONFIGURE_DEPENDS cpp/support/*.cpp)
add_library(test_support STATIC ${SUPPORT_SOURCES})
target_include_directories(test_support PUBLIC cpp)
target_link_libraries(test_support PUBLIC checked_core)
target_compile_options(test_support PRIVATE -O1)
compile_in_units(test_support)

file(GLOB TEST_SOURCES CONFIGURE_DEPENDS cpp/*.cpp)
add_executable(core_tests ${TEST_SOURCES})
target_link_libraries(core_tests PRIVATE test_support GTest::gtest GTest::gtest_main ${RAPIDCHECK})
# The tests' own code is not worth the time that optimizing it takes.
target_compile_options(core_tests PRIVATE -O0)
# Of an inline function the linker keeps the first copy. Let that be an optimized one.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(core_tests PRIVATE
    "LINKER:--whole-archive,$<TARGET_FILE:checked_core>,$<TARGET_FILE:test_support>,--no-whole-archive")
endif()
target_precompile_headers(core_tests PRIVATE <algorithm> <functional> <optional> <gtest/gtest.h>)
target_compile_definitions(core_tests PRIVATE FUZZ_FINDINGS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/found")

# Only clang has libFuzzer. Without it the target is still compiled, so that it can't go stale.
if(GENERALIZE_SANITIZE MATCHES fuzzer)
  add_executable(fuzz_target fuzz/fuzz_target.cpp)
  target_link_options(fuzz_target PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_target OBJECT fuzz/fuzz_target.cpp)
endif()
target_link_libraries(fuzz_target PRIVATE test_support)
