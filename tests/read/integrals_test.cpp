#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/canonical.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("every spelling of an integral gives the same model") {
  const Model model = read_model("u(x) = x + integral((x - s)*u(s)^2, s, 0, x)");
  CHECK(plain(model.equations()[0].right_side) == "x + integral((x - s)*u(s)^2, s, 0, x)");
  CHECK(model.parameters().empty());
  for (const std::string text :
       {R"(u(x) = x + \int_0^x (x-t) u^2(t) dt)",
        R"(u(x) - \int\limits_{0}^{x} (x-\tau) u(\tau)^2 \,\mathrm{d}\tau = x)",
        R"(u(x) = x + \int^x_0 \frac{(x-t) u^2(t) dt}{1})", "u(x) = x + ∫₀ˣ (x − s) u(s)² ds",
        "u(x) = x + int((x-s)*u(s)^2, s = 0..x)", "u[x] == x + Integrate[(x-s) u[s]^2, {s, 0, x}]",
        "u(x) = x + integrate((x-s)*u(s)**2, (s, 0, x))",
        "K(x, s) = x - s; u(x) = x + integral(K(x, s)*u(s)^2, s, 0, x)"}) {
    INFO(text);
    CHECK(plain(read_model(text).equations()[0].right_side) == plain(model.equations()[0].right_side));
  }
}

TEST_CASE("a printed model with integrals or fractional terms reads back") {
  const Workspace folder;
  for (const std::string text : {"u(x) = s + integral(u(x)*integral(r*u(r), r, 0, t), t, 0, x)",
                                 "y'' + D^alpha y + y = 0; y(0) = 1; y'(0) = 1",
                                 "derivative atangana-baleanu; D^alpha y = -y; y(0) = 1",
                                 "u' = integral(u'(s)/sqrt(t - s), s, 0, t) + u; u(0) = 1"}) {
    folder.write("first", text);
    for (const std::string format : {"text", "latex"}) {
      folder.output("odeseries show first -o second --format " + format);
      CHECK(folder.output("odeseries series first --order 2") ==
            folder.output("odeseries series second --order 2"));
    }
  }
}

TEST_CASE("an integral equation that has no series is refused by name") {
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"x = integral(x*s*u(s), s, 0, 1)", "ill-posed"},
           {"1 + x = integral(u(s), s, 0, x)", "no smooth solution"},
           {"x = integral(u(s)/sqrt(x - s), s, 0, x)", "Abel's kernel"},
           {"u(x) = 1 + integral(u(s)/(x - s), s, 0, x)", "above -1"},
           {"u(x) = 1 + integral(u(x - s)*u(s), s, 0, x)", "x - s is neither"},
           {"u(x) = 1 + integral(sin(x*u(s)), s, 0, x)", "cannot be parted"},
           {"u(x) = 1 + integral(u(s), s, 0, x^2)", "x^2 is neither"},
           {"u(x) = 1 + integral(u(s), s, 0, inf)", "finite"},
           {R"(u(x) = 1 + \int u(s) ds)", "both its limits"},
           {R"(u(x) = 1 + \int_0^x u(s))", "no differential"},
           {"u(x) = 1 + integral(u(s), s, 0, x); u(0) = 1", "already fixes"},
           {"D^alpha(D^alpha y) = -y; y(0) = 1", "one unknown only"},
           {"y' = -D^(1/2)(y^2); y(0) = 1", "one unknown only"},
           {"D^alpha u = D^alpha u_xx; u(x,0) = sin(x)", "one unknown only"},
           {"y'' + D^alpha y = 0, 1 < alpha < 2; y(0) = 1; y'(0) = 1", "said to lie between 1 and 2"},
           {"derivative riemann; D^alpha y = y", "no derivative 'riemann'"},
           {"derivative caputo-fabrizio; D^(3/2) y = y; y(0) = 1; y'(0) = 0", "order up to 1"},
           {"derivative conformable; y'' + D^(1/2) y = 0", "only for Caputo's"}})
    CHECK_HAS(refusal([&text = text] { read_model(text); }), reason);
}

}  // namespace odeseries::test
