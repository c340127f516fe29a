file(GLOB_RECURSE sources CONFIGURE_DEPENDS odeseries/*.cpp)
include(embed_solver_templates.cmake)

# A batch is a top folder, or a few small ones. Each instantiates the same few thousand templates again, so they are few.
set(batch_of_base emit)
set(batch_of_formula emit)
set(batch_of_model read)
set(batch_of_compare methods)
foreach(source IN LISTS sources)
  string(REGEX REPLACE ".*/lib/odeseries/([a-z]+)/.*" "\\1" group ${source})
  if(DEFINED batch_of_${group})
    set(group ${batch_of_${group}})
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()

# The inner loops get the build type's optimisation. The rest only steers them, GiNaC and FLINT.
set(inner_analysis "numerics/|equilibria/zero_finder|boundary/(collocation|linearisation|spline)|memory/(linear_steps|open_panels|panels)")
set(inner_folders "/lib/odeseries/(base/|formula/|read/tokens/lexer.cpp|read/claims/long_sums|kernel/|algebra/|methods/sampled/|analysis/(${inner_analysis})|emit/latex/|emit/text/doc)")
set(inner_sources ${sources})
list(FILTER inner_sources INCLUDE REGEX ${inner_folders})
list(FILTER sources EXCLUDE REGEX ${inner_folders})
add_library(odeseries-inner OBJECT ${inner_sources})
add_library(odeseries STATIC $<TARGET_OBJECTS:odeseries-inner> ${sources} ${embedded_templates})
add_library(odeseries::odeseries ALIAS odeseries)
target_compile_options(odeseries PRIVATE ${ODESERIES_LIGHT_OPTIMISATION})

foreach(target odeseries-inner odeseries)
  odeseries_warnings(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD_MODE GROUP)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Without optimisation, GCC 12 cannot compile Eigen's vector code after the pragmas in fmt's header.
  target_compile_definitions(${target} PRIVATE $<IF:$<CONFIG:Release>,EIGEN_NO_DEBUG,EIGEN_DONT_VECTORIZE>)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_include_directories(${target} SYSTEM PRIVATE
    ${ARB_INCLUDE_DIR} ${FLINT_INCLUDE_DIR} ${MPFR_INCLUDE_DIR} ${GMP_INCLUDE_DIR})
  target_link_libraries(${target} PUBLIC PkgConfig::GiNaC
    PRIVATE fmt::fmt ${ARB_LIBRARY} ${FLINT_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY} Iconv::Iconv Threads::Threads
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:Eigen3::Eigen>)
endforeach()
target_precompile_headers(odeseries-inner PRIVATE <ginac/ginac.h> <cln/cln.h> <fmt/core.h> <algorithm> <optional> <span>)
target_precompile_headers(odeseries REUSE_FROM odeseries-inner)
