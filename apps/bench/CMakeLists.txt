enable_language(C)
set(ODESERIES_BENCH_ARCH native CACHE STRING "The -march of the solver benchmark, such as haswell for AVX2")

set(solvers "")
foreach(pair lv:lotka-volterra ratio:predator-harvesting lorenz:lorenz henon:henon-heiles kepler:kepler pendulum:pendulum)
  string(REGEX REPLACE ":.*" "" name ${pair})
  string(REGEX REPLACE ".*:(.*)" "${PROJECT_SOURCE_DIR}/golden/\\1.model" model ${pair})
  add_custom_command(OUTPUT ${name}.c ${name}.h DEPENDS odeseries-cli ${model}
    COMMAND odeseries-cli solver ${model} --name ${name} -o ${name}.c --header ${name}.h)
  list(APPEND solvers ${name}.c)
endforeach()

add_executable(odeseries-bench main.cpp hard_benchmark.cpp heyoka_peer.cpp numbers_benchmark.cpp pde_benchmark.cpp peers.cpp process.cpp
  series_benchmark.cpp solver_benchmark.cpp workloads.cpp ${solvers})
odeseries_warnings(odeseries-bench)
set_target_properties(odeseries-bench PROPERTIES UNITY_BUILD OFF)
set_source_files_properties(solver_benchmark.cpp ${solvers} PROPERTIES COMPILE_OPTIONS "-O3;-march=${ODESERIES_BENCH_ARCH}")
target_include_directories(odeseries-bench SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(odeseries-bench PRIVATE ODESERIES_PROGRAM="$<TARGET_FILE:odeseries-cli>"
  ODESERIES_GOLDEN="${PROJECT_SOURCE_DIR}/golden" ODESERIES_SCRATCH="${CMAKE_CURRENT_BINARY_DIR}/scratch")
target_link_libraries(odeseries-bench PRIVATE odeseries fmt::fmt)
# Boost.odeint copies its steppers' scratch space before it is written.
set_property(SOURCE solver_benchmark.cpp APPEND PROPERTY COMPILE_OPTIONS -Wno-uninitialized
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
