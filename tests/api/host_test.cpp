// The library as a guest in a program.
#include <cln/cln.h>

#include <sstream>

#include "odeseries/odeseries.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

Error error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  return Error("nothing was thrown");
}

}  // namespace

TEST_CASE("an error has its message, its hint and its excerpt apart") {
  const Error unset = error_of([] { api::eval(read_model("x' = a*x; x(0) = 1"), {.at = 1}); });
  CHECK(unset.message() == "a has no value");
  CHECK(unset.hint().starts_with("use --set a="));
  const Error unread = error_of([] { read_model("x' = |x|"); });
  CHECK(unread.message() == "model:1:6: an absolute value is not smooth");
  CHECK(unread.hint() == "if its argument keeps one sign near the start, write that branch");
  CHECK(unread.excerpt() == "  x' = |x|\n       ^");
  CHECK(unread.what() == unread.message() + "; " + unread.hint() + '\n' + unread.excerpt());
}

TEST_CASE("the library checks its arguments, and throws only its own errors") {
  const GiNaC::symbol t("t"), x("x"), r("r"), other_r("r");
  const Model model(t, {{x, r * x, {1}}});
  const Model numbers(t, {{x, x, {1}}});
  const Series series(model);
  std::ostringstream out;
  CHECK_THROWS_AS(write(out, series, {.digits = 0}), InputError);
  CHECK_THROWS_AS(write(out, series, {.digits = 100000}), LimitError);
  CHECK_THROWS_AS(write(out, series, {.format = Format::png}), InputError);
  CHECK_THROWS_AS(write(out, api::eval(numbers, {.at = 1}), {.digits = 30}), InputError);
  CHECK(out.str().empty());
  CHECK_THROWS_AS(Series(model, {.method = static_cast<Method>(17)}), InputError);
  CHECK_THROWS_AS(Series(model, {.method = Method::hpm, .guesses = {{x, 0.5 * t}}}), InputError);
  CHECK_THROWS_AS(api::series(model, {.orders = {-1}}), InputError);
  CHECK_THROWS_AS(api::pade(model, api::PadeDegrees{-1, 2}), InputError);
  CHECK_THROWS_AS(api::eval(numbers, {.at = GiNaC::lst{}}), InputError);
  CHECK_THROWS_AS(api::eval(numbers, {.at = GiNaC::I}), InputError);
  CHECK_THROWS_AS(api::eval(numbers, {.at = 1, .digits = 0}), InputError);
  CHECK_THROWS_AS(api::eval(numbers, {.at = 1}).values(r), InputError);
  CHECK_THROWS_AS(api::crossings(numbers, {ex(x < 2), 1}), InputError);
  CHECK_THROWS_AS(adomian_polynomials(x * x, {x, x}, 2), InputError);
  CHECK_THROWS_AS(adomian_polynomials(GiNaC::abs(x), {x}, 2), InputError);
  CHECK_THROWS_AS(adomian_polynomials(r * x - other_r * x * x, {x}, 2), InputError);
  CHECK_THROWS_AS(Series(model, {.method = Method::ham, .hbar = other_r}), InputError);
  CHECK_THROWS_AS(api::eval(read_model("y' = exp(exp(exp(y))); y(0) = 25"), {.at = 1}), LimitError);
  CHECK_THROWS_AS(write(out, Series(read_model("y' = exp(exp(y)); y(0) = 60")), {.digits = 5}), LimitError);
}

TEST_CASE("each long command can be cancelled, and the library works on afterwards") {
  const Model model = golden_model("predator-harvesting");
  const Model numbers = golden_model("predator-harvesting", "1");
  int asked = 0;
  const auto soon = [&] { return ++asked % 40 == 0; };
  const api::Options options{.orders = {60}, .threads = 2, .cancelled = soon};
  std::ostringstream out;
  CHECK_THROWS_AS(Series(model, {.order = 60, .cancelled = soon}), Cancelled);
  CHECK_THROWS_AS(api::compare(model, options), Cancelled);
  CHECK_THROWS_AS(api::check(model, "x[60] = 0", options), Cancelled);
  CHECK_THROWS_AS(api::pade(model, {}, options), Cancelled);
  CHECK_THROWS_AS(api::equilibria(model, options), Cancelled);
  CHECK_THROWS_AS(api::report(model, {}, options), Cancelled);
  CHECK_THROWS_AS(api::eval(read_model("y' = -exp(t)*y; y(0) = 1"), {.at = 20},
                            {.cancelled = [&] { return ++asked % 5000 == 0; }}),
                  Cancelled);
  CHECK_THROWS_AS(api::plot(numbers, {.until = 100}, options), Cancelled);
  CHECK_THROWS_AS(write(out, Series(model), {.format = Format::latex, .cancelled = soon}), Cancelled);
  CHECK_SAME(sum_of(read_model("y' = y; y(0) = 1"), {.order = 2}), expr("1 + t + t^2/2"));
}

TEST_CASE("what a callback throws reaches the caller as it was") {
  const auto stop = [](int) { throw std::domain_error("mine"); };
  CHECK_THROWS_WITH_AS(Series(golden_model("tanh"), {.progress = stop}), "mine", std::domain_error);
  CHECK_THROWS_WITH_AS(api::report(golden_model("tanh"), {}, {.progress = stop}), "mine", std::domain_error);
}

TEST_CASE("the host's precision, number base and function names are left alone") {
  const long digits = GiNaC::Digits;
  const cln::float_format_t format = cln::default_float_format;
  GiNaC::Digits = 5;
  cln::default_float_format = cln::float_format(200);
  cln::default_print_flags.rational_base = 16;
  std::ostringstream out;
  write(out, api::show(read_model("y' = 26*y; y(0) = 1")));
  write(out, api::series(read_model("y'' = Gamma(1/3)*y'; y(0) = 0; y'(0) = 1"), {.orders = {1}}),
        {.digits = 12});
  CHECK(GiNaC::Digits == 5);
  CHECK(cln::default_float_format == cln::float_format(200));
  cln::default_print_flags.rational_base = 10;
  GiNaC::Digits = digits;
  cln::default_float_format = format;
  CHECK_HAS(out.str(), "y' = 26*y");
  CHECK_HAS(out.str(), "1.33946926735*t^2");

  CHECK_THROWS(GiNaC::function::find_function("derivative", 2));
  const unsigned own_sec = GiNaC::function::register_new(GiNaC::function_options("sec", 1));
  const GiNaC::symbol t("t"), x("x");
  CHECK_THROWS_AS(Model(t, {{x, GiNaC::function(own_sec, x), {0}}}), InputError);
}

}  // namespace odeseries::test
