#include "peers.h"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <regex>

namespace odeseries::bench {
namespace {

using namespace fmt::literals;

/// `pattern` for each entry, with {0} its name and {1} its value.
std::string each(const Workload::Assignments& entries, const char* pattern, const char* between) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : entries) parts.push_back(fmt::format(fmt::runtime(pattern), name, value));
  return fmt::format("{}", fmt::join(parts, between));
}

bool is_plain_pair(const Workload& work) {
  return work.field.size() == 2 && work.printed.size() == 2 && work.start.empty();
}

std::string filled(const char* script, const Workload& work) {
  return fmt::format(fmt::runtime(script), "parameters"_a = work.parameters, "f"_a = work.field[0].second,
                     "g"_a = work.field[1].second, "n"_a = work.order);
}

std::string form_script(const Workload& work) {
  if (work.field.empty()) return "";
  Workload::Assignments printed;
  for (const std::string& state : work.printed) printed.emplace_back(state, "");
  const bool rational = work.is_rational();
  const std::string monomial = each(work.field, "{0}^i{0}?", " * ") + (rational ? " * w^iw?" : "");
  const std::string at_start =
      work.start.empty()
          ? "Print;"
          : fmt::format(".sort\nSkip;\n{}\n{}\nPrint {};\n.sort\nDrop {};",
                        each(printed, "Local At{0}`step' = Term{0}`step';", "\n"),
                        each(work.start, "id {0} = {1};", "\n"), each(printed, "At{0}`step'", ", "),
                        each(printed, "At{0}`step'", ", "));
  return fmt::format(
      R"(#: TermsInSmall 2M
#: SmallSize 200M
#: LargeSize 800M
Off statistics;
Symbols {}, {}, w, iw;
{}
.sort
#do step = 1, {}
{}
id {} = {} * ({});
{}
{}
{}
#enddo
.end
)",
      work.parameters, each(work.field, "{0}, i{0}", ", "), each(printed, "Local Term{0}0 = {0};", "\n"),
      work.order,
      each(printed, "Drop Term{0}{{`step' - 1}};\n", "") +
          each(printed, "Local Term{0}`step' = Term{0}{{`step' - 1}}/`step';", "\n"),
      monomial, std::regex_replace(monomial, std::regex("\\?"), ""),
      each(work.field, rational ? "(i{0}/{0} - iw*w)*({1})" : "i{0}/{0}*({1})", " + "),
      rational ? "repeat id y*w = 1 - x*w;" : "", at_start, work.start.empty() ? ".sort" : "");
}

std::string pari_script(const Workload& work) {
  if (!work.script.empty()) return fmt::format(fmt::runtime(work.script), "n"_a = work.order);
  // Only the numerators over (x + y)^power are carried.
  if (work.is_rational()) {
    return filled(R"(total = x + y; w = 1/total; f = ({f})*total; g = ({g})*total; terms = [x, y]; power = 0;
for(step = 1, {n}, terms = (deriv(terms, x)*f + deriv(terms, y)*g)*total - power*terms*(f + g);\
  power += 2; print([terms/step!, power]))
)",
                  work);
  }
  const std::string shown = work.start.empty()
                                ? "terms"
                                : fmt::format("substvec(terms, [{}], [{}])", each(work.start, "{0}", ", "),
                                              each(work.start, "{1}", ", "));
  return fmt::format("[{}]; terms = [{}];\nfor(step = 1, {}, terms = {}; print({}/step!))\n",
                     each(work.field, "{0}", ", "), fmt::join(work.printed, ", "), work.order,
                     each(work.field, "deriv(terms, {0})*({1})", " + "), shown);
}

std::string maxima_script(const Workload& work) {
  return !is_plain_pair(work)
             ? ""
             : filled(R"(display2d: false$ w: 1/(x + y)$ f: rat({f})$ g: rat({g})$ terms: rat([x, y])$
for n thru {n} do (terms: diff(terms, x)*f + diff(terms, y)*g, print(terms/n!))$
)",
                      work);
}

std::string sympy_script(const Workload& work) {
  return !is_plain_pair(work) ? ""
                              : std::regex_replace(filled(R"(from sympy import QQ, ring
_, x, y, w, {parameters} = ring("x, y, w, {parameters}", QQ)
f, g = {f}, {g}
terms = [x, y]
for step in range(1, {n} + 1):
    terms = [(p.diff(x)*f + p.diff(y)*g - p.diff(w)*w*w*(f + g))/step for p in terms]
    print(terms)
)",
                                                          work),
                                                   std::regex("\\^"), "**");
}

std::string between(const std::string& text, std::size_t first, const char* ends) {
  std::string part = text.substr(first, text.find_first_of(ends, first) - first);
  std::erase_if(part, [](char c) { return c == ' ' || c == '\n' || c == '\\'; });
  return part;
}

std::string first_of_last_list(const Workload& /*work*/, const std::string& output) {
  return between(output, output.rfind('[') + 1, ",]");
}

std::string form_coefficient(const Workload& work, const std::string& output) {
  return between(output, output.find('=', output.rfind(fmt::format("x{} =", work.order))) + 1, ";");
}

std::string pari_coefficient(const Workload& work, const std::string& output) {
  return fmt::format("({})*w^{}", first_of_last_list(work, output), work.is_rational() ? 2 * work.order : 0);
}

}  // namespace

std::vector<Peer> all_peers() {
  return {{"FORM", {"form", "-v"}, {"form", "-q"}, "job.frm", form_script, form_coefficient},
          {"PARI/GP",
           {"gp", "--version"},
           {"gp", "-q", "-f", "-s", "4G"},
           "job.gp",
           pari_script,
           pari_coefficient},
          {"Maxima",
           {"maxima", "--version"},
           {"maxima", "--very-quiet", "-b"},
           "job.mac",
           maxima_script,
           first_of_last_list},
          {"SymPy",
           {"/usr/bin/python3", "-c", "import sympy"},
           {"/usr/bin/python3"},
           "job.py",
           sympy_script,
           first_of_last_list}};
}

}  // namespace odeseries::bench
