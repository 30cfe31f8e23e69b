# The baseline gets every advantage that the compiler can give it on this machine.
add_executable(plain_clique peers/plain_clique.cpp)
target_compile_options(plain_clique PRIVATE -O3 -march=native)
