#include "commands.h"

#include "odeseries/api/inputs/method_flags.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/source.h"

namespace odeseries::cli {
namespace {

api::Result run_series(const Model* model, const Arguments& a) {
  api::Options options = a.options;
  // C follows the recurrence in any case, so nothing need be multiplied out for it.
  if (a.output.format == Format::c && api::all_in_time(options.methods))
    options.style = api::Style::recursive;
  if (a.output.format != Format::json) options.digits = a.output.digits;
  return api::series(*model, options);
}

api::Result run_polynomials(const Model* /*model*/, const Arguments& a) {
  return api::polynomials(a.operands.back(), a.unknowns, a.options);
}

api::Result run_compare(const Model* model, const Arguments& a) { return api::compare(*model, a.options); }

api::Result run_check(const Model* model, const Arguments& a) {
  const std::string& path = a.operands.back();
  return api::check(*model, read_bytes(path, limits::claim_bytes), a.options, source_name(path));
}

api::Result run_eval(const Model* model, const Arguments& a) {
  api::EvalOptions request = a.eval;
  request.pade = a.pade;
  request.unknowns = a.unknowns;
  request.sweep = a.sweep;
  request.digits = a.output.digits;
  request.find_intervals = a.output.format != Format::csv;
  return api::eval(*model, request, a.options);
}

api::Result run_pade(const Model* model, const Arguments& a) {
  if (a.pade.size() > 1) throw InputError("pade takes one pair of --degrees");
  return api::pade(*model, a.pade.empty() ? std::nullopt : std::optional(a.pade[0]), a.options);
}

api::Result run_closed_form(const Model* model, const Arguments& a) {
  return api::closed_form(*model, a.options);
}

api::Result run_crossings(const Model* model, const Arguments& a) {
  return api::crossings(*model, {a.where, a.until}, a.options);
}

api::Result run_equilibria(const Model* model, const Arguments& a) {
  return api::equilibria(*model, a.options);
}

api::Result run_plot(const Model* model, const Arguments& a) {
  api::PlotOptions request = a.plot;
  request.until = a.until;
  request.pade = a.pade;
  request.unknowns = a.unknowns;
  request.title = a.title;
  if (a.hbar_range) request.hbar_range = *a.hbar_range;
  request.for_latex = a.output.format == Format::latex;
  request.sweep = a.sweep;
  request.at = a.eval.at;
  return api::plot(*model, request, a.options);
}

api::Result run_report(const Model* model, const Arguments& a) {
  return api::report(*model, {a.until, a.title}, a.options);
}

api::Result run_boundary(const Model* model, const Arguments& a) {
  return api::boundary(*model, {a.output.digits, a.sweep}, a.options);
}

api::Result run_residual(const Model* model, const Arguments& a) {
  return api::residual(*model, a.hbar_range ? api::ResidualOptions{*a.hbar_range} : api::ResidualOptions(),
                       a.options);
}

api::Result run_solver(const Model* model, const Arguments& /*a*/) { return api::solver(*model); }

api::Result run_show(const Model* model, const Arguments& /*a*/) { return api::show(*model); }

std::vector<std::string> with_method_flags(std::vector<std::string> own) {
  own.insert(own.end(),
             {"--method", "--degree", "--linear", "--exact-sources", "--guess", "--hbar", "--boundary",
              "--auxiliary", "--until", "--small", "--as-written", "--modified", "--transform", "--space"});
  return own;
}

}  // namespace

const std::vector<Command>& all_commands() {
  static const std::vector<std::string> formula_formats{"text",        "latex", "docx",   "c",     "json",
                                                        "mathematica", "maple", "matlab", "python"};
  static const std::vector<Command> commands{
      {"series", "MODEL", "The series solution, term by term",
       R"(-e "x' = r*x*(1 - x); x(0) = c" --order 3 --format latex)", formula_formats,
       with_method_flags({"--show", "--quantity", "--style", "--digits"}), run_series},
      {"polynomials",
       "EXPRESSION",
       "The Adomian polynomials of a nonlinearity",
       "'x*y/(x + y)' --unknowns x,y --order 2",
       formula_formats,
       {"--unknowns", "--style", "--digits"},
       run_polynomials},
      {"compare",
       "MODEL",
       "How far the methods agree, and their first difference",
       R"(-e "y' = y^2; y(0) = c" --methods adm,picard,hpm --order 2)",
       {"text", "latex", "docx", "json"},
       with_method_flags({"--digits"}),
       run_compare},
      {"check",
       "MODEL CLAIM",
       "Each coefficient of a printed or golden series, right or wrong",
       R"(-e "y' = 1 + y^2; y(0) = 0" - <<< 'y(t) = t + t^3/3 + 0.1333*t^5')",
       {"text", "latex", "docx", "json"},
       with_method_flags({}),
       run_check},
      {"eval",
       "MODEL",
       "Values of the series, the true solution and the error",
       R"(-e "y' = 1 + y^2; y(0) = 0" --at 0:1.5:0.25 --order 3,6 --pade 3/4)",
       {"text", "csv", "latex", "docx", "json"},
       with_method_flags({"--at", "--pade", "--tolerance", "--digits", "--unknowns", "--sweep", "--exact",
                          "--columns", "--quantity"}),
       run_eval},
      {"boundary",
       "MODEL",
       "The true start values of a boundary value problem",
       R"(-e "y'' + exp(y) = 0; y(0) = 0; y(1) = 0")",
       {"text", "latex", "docx", "json"},
       {"--digits", "--sweep", "--guess"},
       run_boundary},
      {"residual",
       "MODEL",
       "HAM's squared residual against the order and hbar",
       R"(-e "y'' = y^2; y(0) = 1; y(1) = 2" --order 2,4)",
       {"text", "latex", "docx", "json"},
       with_method_flags({"--hbar-range", "--digits"}),
       run_residual},
      {"pade",
       "MODEL",
       "The Pade approximant, and its real poles",
       R"(-e "y' = 1 + y^2; y(0) = 0" --degrees 3/2)",
       formula_formats,
       {"--degrees", "--digits"},
       run_pade},
      {"closed-form",
       "MODEL",
       "The sum of the series, guessed and then proved",
       R"(-e "x' = r*x*(1 - x); x(0) = c")",
       formula_formats,
       {},
       run_closed_form},
      {"crossings",
       "MODEL",
       "When the series, and when the true solution, meet a condition",
       R"(-e "y'' = -y; y(0) = 1; y'(0) = 0" --where 'y = 1/2' --until 6)",
       {"text", "latex", "docx", "json"},
       with_method_flags({"--where", "--digits"}),
       run_crossings},
      {"equilibria",
       "MODEL",
       "Equilibria, Jacobians and stability",
       R"(-e "x' = r*x*(1 - x/K) - b*x*y; y' = c*x*y - k*y")",
       {"text", "latex", "docx", "json"},
       {"--digits"},
       run_equilibria},
      {"plot",
       "MODEL",
       "The series against the true solution, as SVG, PNG, PDF or PGFPlots",
       R"(-e "x' = x*(1 - x); x(0) = 0.1" --until 6 --order 4,8 -o logistic.svg)",
       {"svg", "png", "pdf", "latex", "docx"},
       with_method_flags({"--at", "--exact", "--sweep", "--kind", "--pade", "--unknowns", "--title",
                          "--hbar-range", "--range", "--xlabel", "--ylabel", "--size", "--quantity"}),
       run_plot},
      {"report",
       "MODEL",
       "The model, its analysis and its series as one document, in LaTeX or Word",
       R"(-e "x' = r*x*(1 - x); x(0) = c; [case slow] r = 0.5, c = 0.1" -o logistic.tex)",
       {"latex", "docx"},
       with_method_flags({"--exact", "--style", "--digits", "--title", "--quantity"}),
       run_report},
      {"solver",
       "MODEL",
       "C source of an adaptive multistage solver",
       R"(-e "x' = r*x*(1 - x); x(0) = c" --name logistic -o logistic.c --header logistic.h)",
       {"c"},
       {},
       run_solver},
      {"show",
       "MODEL",
       "The model as it was understood",
       "-e 'dS/dt = -βSI; dI/dt = βSI - γI'",
       {"text", "latex", "docx", "json"},
       {},
       run_show},
  };
  return commands;
}

}  // namespace odeseries::cli
