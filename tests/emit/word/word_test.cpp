#include "support/workspace.h"

namespace odeseries::test {
namespace {

/// The body of the Word document that a command writes.
std::string word_body(const Workspace& here, const std::string& command) {
  const Outcome outcome = here.run("odeseries " + command + " -o o.docx");
  REQUIRE_MESSAGE(outcome.status == 0, command, outcome.err);
  CHECK_MESSAGE(!has(outcome.err, "pandoc"), command, outcome.err);
  return here.output("python3 -m zipfile -e o.docx o && cat o/word/document.xml");
}

}  // namespace

TEST_CASE("every command that writes LaTeX writes Word, with native equations" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("claim", "y(t) = t - t^3/2\n");
  for (const char* command :
       {"series golden/predator-harvesting.model --style compact --show steps",
        "series golden/lotka-volterra.model --order 5",
        "series -e 'D^a u = u_xx + u^2; u(x, 0) = sin(x)' --method ladm --order 1 --show steps",
        "series golden/bratu.model --method ham --hbar h --order 1 --show steps",
        "series golden/van-der-pol.model --method lindstedt --small eps --order 2 --show steps",
        "series -e 'u(x) = x + integral(x*s*u(s), s, 0, 1)' --method vim --order 1 --show steps",
        "series golden/tanh.model --method dtm --show steps", "polynomials 'f(u)'",
        "compare golden/tanh.model", "eval golden/tanh.model --at 1", "boundary golden/fin.model --case 1",
        "residual golden/tanh.model --until 1", "pade golden/tanh.model", "closed-form golden/tanh.model",
        "crossings golden/tanh.model --where y=1/2 --until 1", "equilibria golden/lotka-volterra.model",
        "show golden/lotka-volterra.model"}) {
    const std::string body = word_body(here, command);
    CHECK_MESSAGE(has(body, "<m:oMath>"), command);
    CHECK_MESSAGE(!has(body, "\\"), command);
  }
  CHECK(here.run("odeseries check golden/tanh.model claim -o check.docx").status == 1);
  CHECK_HAS(here.output("pandoc check.docx -t plain"), "wrong");
}

TEST_CASE("a formula that is read back from Word has the right terms") {
  const Workspace here;
  word_body(here, "series golden/tanh.model --method taylor --order 7 --show sum");
  CHECK_HAS(here.output("pandoc o.docx -t latex | tr -d ' \\n'"),
            R"(t-\frac{t^{3}}{3}+\frac{2t^{5}}{15}-\frac{17t^{7}}{315})");
}

TEST_CASE("a Word report holds its tables and figures, and is the same on every run" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string report = "report golden/lotka-volterra.model --case 1 --order 2";
  const std::string body = word_body(here, report);
  CHECK(occurrences(body, "<w:tbl>") == 4);
  CHECK(occurrences(body, "<w:drawing>") == 3);
  CHECK(here.output("file o/word/media/* | grep -c PNG") == "3\n");
  CHECK(here.run("odeseries " + report + " --format docx | cmp - o.docx").status == 0);
}

TEST_CASE("an author's text stays text in Word") {
  const Workspace here;
  const std::string caption = R"(*a* ![](golden/tanh.model) \(x\) <b>|^2^ &amp;)";
  const std::string body = word_body(here, "eval golden/tanh.model --at 1 --caption '" + caption + "'");
  CHECK(!has(body, "<w:drawing>"));
  CHECK_HAS(here.output("pandoc o.docx -t plain --wrap=none"), caption);
  const Outcome escape =
      here.run(R"(odeseries show golden/tanh.model --symbol 'y=y\] ![](golden/tanh.model)' -o e.docx)");
  CHECK(escape.status == 2);
  CHECK_HAS(escape.err, "leaves mathematics");
}

TEST_CASE("without pandoc, the message says how to get it, and no file is left") {
  const Outcome outcome = Workspace().run(
      "program=$(which odeseries); PATH=/nowhere $program show golden/tanh.model -o o.docx; ls");
  CHECK_HAS(outcome.err, "apt install pandoc");
  CHECK(!has(outcome.out, "docx"));
}

}  // namespace odeseries::test
