#include <fmt/format.h>

#include <cmath>
#include <random>

#include "support/hodgkin_huxley.h"
#include "support/workspace.h"

namespace odeseries::test {
namespace {

/// Exports the solver as m.c, and runs `checks` as the body of a C program beside it.
void check_solver(const std::string& model, const std::string& checks,
                  const std::string& compiler = "gcc -std=c99 -O1") {
  const Workspace here;
  here.write("model", model);
  here.write("main.c", fmt::format(R"(#include <math.h>
#include <stdio.h>
#include "m.h"
#define EXPECT(condition) if (!(condition)) return printf("failed: %s\n", #condition)
#define NEAR(a, b, within) if (!(fabs((a) - (b)) <= (within))) return printf("%s is %.17g, not %s\n", #a, a, #b)
int main(void) {{
{}
  return 0;
}}
)",
                                   checks));
  INFO(model, " with ", compiler);
  CHECK(here.output("odeseries solver model --name m -o m.c --header m.h && " + compiler +
                    " -Wall -Wextra -pedantic -Werror m.c main.c -lm && ./a.out")
            .empty());
}

}  // namespace

TEST_CASE("the solver keeps Lotka-Volterra's invariant, alone and in batches, under every compiler" *
          doctest::test_suite("unsanitized")) {
  const std::string checks = R"(
  double p[11][6], times[2] = {50, 1e4}, v[11][2][2], alone[2][2];
  int statuses[11], i;
  for (i = 0; i < 11; ++i) {
    p[i][0] = 0.4 + 0.01 * i, p[i][1] = 0.8, p[i][2] = 0.5, p[i][3] = 0.2, p[i][4] = 0.5, p[i][5] = 0.3;
  }
  p[2][m_index_b] = -0.8;
  p[9][m_index_k] = NAN;
  EXPECT(m_solve_batch(11, p[0], 1e-15, 2, times, v[0][0], statuses) == m_blow_up);
  EXPECT(statuses[2] == m_blow_up && statuses[9] == m_bad_argument && isnan(v[2][1][0]));
  for (i = 0; i < 11; ++i) {
    if (i == 2 || i == 9) continue;
    EXPECT(statuses[i] == 0 && m_solve(p[i], 1e-15, 2, times, alone[0]) == 0);
    NEAR(v[i][0][1], alone[0][1], 1e-14);
    NEAR(0.5 * v[i][1][0] - 0.2 * log(v[i][1][0] / 0.5) + 0.8 * v[i][1][1] - p[i][0] * log(v[i][1][1] / 0.3), 0.49, 2e-14);
  })";
  for (const std::string compiler :
       {"gcc -std=c99 -O3 -march=native -fopenmp", "clang -std=c99 -O2 -march=native", "g++ -x c++ -O1",
        "clang++ -x c++ -O0",
        "gcc -std=c99 -Dm_LANES=1 -fsanitize=address,undefined -fno-sanitize-recover=all"}) {
    check_solver(source_file("golden/lotka-volterra.model"), checks, compiler);
  }
}

TEST_CASE("the solver meets closed forms at times in any order, with and without wide vectors" *
          doctest::test_suite("unsanitized")) {
  std::vector<std::string> compilers{"gcc -std=c99 -O1", "gcc -std=c99 -O1 -march=native"};
#ifdef __x86_64__
  compilers.emplace_back("clang -std=c99 -O1 -march=native -mno-avx512f");
#endif
  for (const std::string& compiler : compilers)
    check_solver(
        "y'' = -y; z' = y*z; u' = sqrt(u)/(1 + t^2); w' = exp(-w); y(s) = sin(s); y'(s) = cos(s); z(s) = "
        "exp(-cos(s));"
        "u(s) = (1 + atan(s)/2)^2; w(s) = log(s + 9)",
        R"(
  const double s = 0.5, times[3][5] = {{-3, 0.5, 1, 1, 20}, {20, 7, 0, -1, -3}, {1, -3, 20, 1, 0.4}};
  double v[5][4];
  int list, i;
  for (list = 0; list < 3; ++list) {
    EXPECT(m_solve(&s, 1e-14, 5, times[list], v[0]) == 0);
    for (i = 0; i < 5; ++i) {
      const double t = times[list][i];
      NEAR(v[i][0], sin(t), 1e-13);
      NEAR(v[i][1], exp(-cos(t)), 1e-13);
      NEAR(v[i][2], pow(1 + atan(t) / 2, 2), 1e-13);
      NEAR(v[i][3], log(t + 9), 1e-13);
    }
  })",
        compiler);
  check_solver(source_file("golden/lane-emden.model"), R"(
  const double n[2] = {5, 5}, times[2] = {0.01, 3};
  double v[2][2];
  EXPECT(m_solve_batch(2, n, 1e-14, 2, times, v[0], NULL) == 0);
  NEAR(v[0][0], 1 / sqrt(1 + 1e-4 / 3), 1e-14);
  NEAR(v[1][1], 0.5, 1e-13);)");
}

TEST_CASE("the solver is not fooled by vanishing coefficients, pulses, scales or long times" *
          doctest::test_suite("unsanitized")) {
  check_solver(
      "a' = k*30*t^29; b' = r*b*(1 - b); c' = g*exp(-100*(t - 50)^2); d' = cos(3*t); a(0) = 0; b(0) = b0; "
      "c(0) = 0; d(0) = 0",
      R"(
  double p[4] = {0}, v[4], t = 1;
  p[m_index_k] = 1;
  EXPECT(m_solve(p, 1e-14, 1, &t, v) == 0);
  NEAR(v[0], 1.0, 1e-13);
  p[m_index_k] = 0, p[m_index_g] = 1, p[m_index_r] = 1, p[m_index_b0] = 1e-40, t = 92;
  EXPECT(m_solve(p, 1e-14, 1, &t, v) == 0);
  NEAR(v[1], 1 / (1 + 1e40 * exp(-92.0)), 1e-12);
  NEAR(v[2], 0.17724538509055160, 1e-13);
  t = 1e5;
  EXPECT(m_solve(p, 1e-15, 1, &t, v) == 0);
  NEAR(v[3], sin(3e5) / 3, 1e-8);)");
  check_solver("y' = k*30*t^29 + r*y*(1 - y); y(0) = c", R"(
  double hidden[3] = {0, 1, 0}, settled[3] = {1, 0, 1}, fast[3] = {0.5, 0, 1e25}, v, t = 1;
  EXPECT(m_solve(hidden, 1e-12, 1, &t, &v) == 0);
  NEAR(v, 1.0, 1e-11);
  t = 1e9;
  EXPECT(m_solve(settled, 1e-12, 1, &t, &v) == 0 && v == 1);
  t = 1e-25;
  EXPECT(m_solve(fast, 1e-12, 1, &t, &v) == 0);
  NEAR(v, 1 / (1 + exp(-1.0)), 1e-11);)");
}

TEST_CASE("the solver of the plainest equation compiles without warnings") {
  check_solver(
      "y' = 2; y(0) = 0",
      "const double t = 3; double v; EXPECT(m_solve(NULL, 1e-9, 1, &t, &v) == 0); NEAR(v, 6.0, 1e-14);");
}

TEST_CASE("the solver has a status for each failure, and gives no value past one") {
  check_solver("y' = y^2; y(0) = 1", R"(
  const double times[3] = {0.5, 1, 2}, never = INFINITY;
  double v[3], tolerance;
  for (tolerance = 1e-2; tolerance > 1e-17; tolerance /= 100) {
    EXPECT(m_solve(NULL, tolerance, 2, times, v) == m_blow_up && isnan(v[1]));
    NEAR(v[0], 2.0, 10 * tolerance + 1e-15);
  }
  EXPECT(m_solve(NULL, 0, 1, times, v) == m_bad_argument && m_solve(NULL, NAN, 1, times, v) == m_bad_argument);
  EXPECT(m_solve(NULL, 1e-9, 1, &never, v) == m_bad_argument && m_solve(NULL, 1e-9, 1, times, NULL) == m_bad_argument);
  EXPECT(m_solve(NULL, 1e-9, 0, NULL, NULL) == 0);)");
  check_solver("y' = -sqrt(y) - a/y; y(0) = c", R"(
  const double p[3][2] = {{0, 1}, {1, 1}, {0, 0}}, t = 3;
  double v[3];
  int statuses[3];
  m_solve_batch(3, p[0], 1e-10, 1, &t, v, statuses);
  EXPECT(statuses[0] == m_singular && statuses[1] == m_singular && statuses[2] == m_singular && isnan(v[0]));)");
  check_solver(
      "y'' = -y; y(0) = 1; y'(0) = 0",
      "const double t = 1e300; double v; EXPECT(m_solve(NULL, 1e-9, 1, &t, &v) == m_too_many_steps);",
      "gcc -O1 -Dm_MAX_STEPS=1000");
}

TEST_CASE("the solver gives the coefficients at a state, even where an unknown is zero") {
  check_solver("x' = v; v' = x - 0.01*x^3; x(0) = 0; v(0) = 1", R"(
  const double state[2] = {0, 1};
  double c[2][41];
  EXPECT(m_coefficients(NULL, 0, state, 40, c[0]) == 0 && m_coefficients(NULL, 0, state, 41, c[0]) == m_bad_argument);
  NEAR(c[0][5], 47.0 / 6000, 1e-17);
  NEAR(c[0][7], 17.0 / 252000, 1e-18);
  NEAR(c[1][38], 39 * c[0][39], 1e-35);)");
  CHECK_HAS(Workspace().run("odeseries solver golden/pantograph.model").err, "this model has a delay");
}

TEST_CASE("the solver finds each pulse at every tolerance, alone and in batches" *
          doctest::test_suite("unsanitized")) {
  std::mt19937 random(7);
  std::string sets;
  for (int set = 0; set < 24; ++set) {
    const double steepness = std::pow(10, 1.5 + random() % 100 / 50.0);
    sets += fmt::format("{{{}, {}}}, ", steepness, 2 + random() % 1000 / 70.0);
  }
  const auto check_area = [&](const std::string& pulse, const std::string& area) {
    check_solver("y' = " + pulse + "; y(0) = 1", fmt::format(R"(
  const double p[24][2] = {{{0}}}, t = 20;
  double v[24], alone, tolerance;
  int i;
  for (tolerance = 1e-4; tolerance > 1e-17; tolerance /= 1000) {{
    EXPECT(m_solve_batch(24, p[0], tolerance, 1, &t, v, NULL) == 0);
    for (i = 0; i < 24; ++i) {{
      const double k = p[i][0], s = p[i][1], exact = 1 + {1};
      (void)k, (void)s;
      EXPECT(m_solve(p[i], tolerance, 1, &t, &alone) == 0);
      NEAR(v[i] / exact, 1.0, 30 * tolerance + 1e-10);
      NEAR(alone / exact, 1.0, 30 * tolerance + 1e-10);
    }}
  }})",
                                                             sets, area));
  };
  check_area("tanh(k*(t - s)) - tanh(k*(t - s - 1/4))", "0.5");
  check_area("k*(1 - tanh(k*(t - s))^2)", "2");
  check_area("k/(1 + (k*(t - s))^8)", "acos(-1.0) / 4 / sin(acos(-1.0) / 8)");
  check_area("k*exp(-(k*(t - s))^4)", "2 * tgamma(1.25)");
  check_area("k/(1 + (k*(t - s))^2)^(3/2)",
             "k * (20 - s) / hypot(1, k * (20 - s)) + k * s / hypot(1, k * s)");
  check_area("sin(pi*t/20 + s)^200*k/100", "k / 5 * exp(lgamma(201) - 2 * lgamma(101) - 200 * log(2))");
}

TEST_CASE("the solver follows switches and high powers in a forcing") {
  // By quadrature of exp((s - 20)/10) times the forcing.
  for (const auto& entry :
       {std::pair("(1 + tanh(50*sin(t)))/2", "4.276826"), {"((1 + cos(t))/2)^50", "0.844923"}}) {
    check_solver(fmt::format("y' = -y/10 + {}; y(0) = 0", entry.first), fmt::format(R"(
  double v, tolerance, t = 20;
  for (tolerance = 1e-4; tolerance > 1e-18; tolerance /= 10) {{
    EXPECT(m_solve(NULL, tolerance, 1, &t, &v) == 0);
    NEAR(v, {}, 1e-6 + 10 * tolerance);
  }})",
                                                                                    entry.second));
  }
}

TEST_CASE(
    "the solver keeps its digits to the bottom of the double range, and says when one was lost below it") {
  check_solver("y' = (r*t - a)*y; y(0) = 1", R"(
  double p[4][2] = {{36, 1}, {37.6, 1}, {40, 1}, {1, 0}}, v[4], t;
  int statuses[4];
  t = 72;
  EXPECT(m_solve(p[0], 1e-12, 1, &t, v) == 0);
  NEAR(v[0], 1.0, 1e-10);
  t = 75.2;
  EXPECT(m_solve(p[1], 1e-12, 1, &t, v) == 0);
  NEAR(v[0], 1.0, 1e-10);
  t = 80;
  EXPECT(m_solve_batch(4, p[0], 1e-12, 1, &t, v, statuses) == m_singular && statuses[2] == m_singular && isnan(v[2]));
  EXPECT(statuses[0] == 0 && statuses[1] == 0 && statuses[3] == 0);
  t = 700;
  EXPECT(m_solve(p[3], 1e-12, 1, &t, v) == 0);
  NEAR(v[0] / exp(-700.0), 1.0, 1e-10);
  t = 5000;
  EXPECT(m_solve(p[3], 1e-12, 1, &t, v) == 0 && v[0] == 0);)");
}

TEST_CASE("the solver passes through a removable 0/0 and rests on one, and Hodgkin and Huxley's axon spikes" *
          doctest::test_suite("unsanitized")) {
  check_solver(
      "a' = (t - s)/(1 - exp(s - t)); b' = coth(t) - 1/t; c' = x/log(1 + x); x' = -50*x; a(0) = 0; b(0) = 0; "
      "c(0) = 0; x(0) = 0",
      R"(
  const double s[2] = {1, 1}, t = 4;
  double v[2][4];
  EXPECT(m_solve(s, 1e-14, 1, &t, v[0]) == 0);
  NEAR(v[0][0], 6.718810293, 1e-9);
  EXPECT(m_solve_batch(2, s, 1e-14, 1, &t, v[0], NULL) == 0);
  NEAR(v[1][1], log(sinh(4.0) / 4), 1e-13);
  NEAR(v[1][2], 4.0, 1e-13);)");
  check_solver(hodgkin_huxley::model,
               fmt::format(R"(
  const double times[3] = {{2, 17, 46.5}};
  double v[3][4];
  EXPECT(m_solve(NULL, 1e-13, 3, times, v[0]) == 0);
  NEAR(v[0][0], {}, 1e-8);
  NEAR(v[1][0], {}, 1e-7);
  NEAR(v[2][0], {}, 1e-7);)",
                           hodgkin_huxley::voltage_at(2), hodgkin_huxley::voltage_at(17),
                           hodgkin_huxley::voltage_at(46.5)),
               "gcc -std=c99 -O1 -march=native");
}

TEST_CASE("the solver keeps a small state's digits through exp and log, and stops at a weak pole") {
  check_solver("a' = 1 - exp(-a); b' = log(1 + b); c' = 1 - tanh(t); a(20) = 1e-30; b(20) = 1e-30; c(20) = 0",
               R"(
  const double t = 40;
  double v[3];
  EXPECT(m_solve(NULL, 1e-13, 1, &t, v) == 0);
  NEAR(v[0] / (1e-30 * exp(20.0)), 1.0, 1e-11);
  NEAR(v[1] / (1e-30 * exp(20.0)), 1.0, 1e-11);
  NEAR(v[2] / exp(-40.0), 1.0, 1e-11);)");
  check_solver("y' = 1 + 1e-9*tan(t); y(0) = 0",
               "const double t = 2; double v; EXPECT(m_solve(NULL, 1e-5, 1, &t, &v) != 0);");
}

}  // namespace odeseries::test
