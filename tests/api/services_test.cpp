// Every cell of the table of what serves what, through the program; and the page that is made from it.
#include "odeseries/api/services.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <set>

#include "odeseries/base/names.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

using api::Service;
using api::Use;

struct Sample {
  std::string kind;
  std::string model;
  /// Said by hand: the words with which a true reason may end, and the methods that cannot take it.
  std::vector<std::string> facts;
  std::set<Method> unfit{Method::lindstedt};
  /// What HAM needs to meet the conditions.
  std::string for_ham{};
};

const std::vector<Sample>& samples() {
  const std::string start = "an initial value problem";
  const std::string timed = "depend on the independent variable";
  const std::string fraction = "has a fractional derivative";
  const std::string integral = "has an integral equation";
  const std::string no_conditions = "an integral equation without such conditions";
  const std::string alone = "one unknown and no derivative";
  const std::string two_points = "a boundary value problem";
  const std::string unsettled = "makes a power final";
  const std::string other = "has other fractional derivatives";
  const std::set<Method> no_taylor{Method::taylor, Method::dtm, Method::rpsm, Method::lindstedt};
  const std::set<Method> no_transform{Method::ladm, Method::lindstedt};
  static const std::vector<Sample> all{
      {"autonomous ODE", "y' = y*(1 - y); y(0) = 1/4", {start}},
      {"oscillator", "y'' + y + eps*y^3 = 0; y(0) = 1; y'(0) = 0; eps = 1/10", {start}, {}},
      {"limit cycle",
       "y'' + y + eps*(y^2 - 1)*y' = 0; periodic y; y'(0) = 0; eps = 1/10",
       {start, "does not find"},
       {}},
      {"forced ODE", "y' = t + y^2; y(0) = 1", {start, timed}},
      {"Lane-Emden", "y'' + 2*y'/t + y^2 = 0; y(0) = 1; y'(0) = 0", {start, timed}, no_transform},
      {"general pole",
       "t*y' = t - y + y^2; y(0) = 0",
       {start, timed, "can leave this singular start"},
       no_transform},
      {"root of the time",
       "y' = sqrt(t)*y; y(0) = 1",
       {start, timed, "makes this start singular"},
       no_taylor},
      {"delay", "y' = y(t/2); y(0) = 1", {start, "has a delay"}},
      {"Caputo", "D^(1/2) y = -y^2; y(0) = 1", {start, fraction}},
      {"forced Caputo", "D^(1/2) y = t - y^2; y(0) = 0", {start, fraction, timed}, no_taylor},
      {"conformable", "derivative conformable; D^(1/2) y = -y; y(0) = 1", {start, fraction, other}},
      {"Caputo-Fabrizio",
       "derivative caputo-fabrizio; D^(1/2) y = -y; y(0) = 1",
       {start, fraction, other, unsettled},
       no_taylor},
      {"Volterra", "y(t) = 1 + integral(y(s), s, 0, t)", {integral, no_conditions, alone}},
      {"integro-differential", "y' = 1 - integral(y(s), s, 0, t); y(0) = 0", {integral, no_conditions}},
      {"Abel", "y(t) = 1 - integral(y(s)/sqrt(t - s), s, 0, t)", {integral, no_conditions, alone}, no_taylor},
      {"Fredholm",
       "y(t) = t + integral(t*s*y(s), s, 0, 1)",
       {integral, no_conditions, alone, unsettled},
       no_taylor},
      {"two-point", "y'' = y; y(0) = 1; y(1) = 2", {two_points}},
      {"half line",
       "y'' = y; y(0) = 1; y(inf) = 0",
       {two_points},
       {Method::lindstedt},
       " --linear \"y'' - 4*y\" --guess 'y = exp(-2*t)'"},
      {"fractional two-point", "D^(3/2) y = y; y(0) = 0; y(1) = 1", {two_points, fraction}, no_taylor},
      {"two-point with an integral",
       "y'' = integral(y(s), s, 0, t); y(0) = 0; y(1) = 1",
       {two_points, integral}},
      {"PDE", "y_t = y_xx; y(x, 0) = sin(x)", {"a PDE"}},
      {"fractional PDE", "D^(1/2) y = y_xx; y(x, 0) = x^2", {"a PDE", fraction}},
      {"mixed derivative", "y_t = y_xxt + y_x; y(x, 0) = x^2", {"a PDE", unsettled}, no_taylor}};
  return all;
}

/// None stands for a command that takes no method.
std::vector<std::optional<Method>> methods_of(const Service& service) {
  if (service.methods == Service::Methods::none) return {std::nullopt};
  std::vector<std::optional<Method>> all;
  for (const MethodRow& row : method_table()) all.emplace_back(row.method);
  return all;
}

/// With the options that the command requires, and small ones.
std::string command_line(const Service& service, std::optional<Method> method, const Sample& sample) {
  const bool in_space = has(sample.model, "(x, 0)");
  const std::string figure = " --until 1/4 --format latex";
  const std::string hbars = " --hbar-range -1.5:-0.5:0.5";
  const std::string space = in_space ? " --space x=0:1:0.5" : "";
  const std::map<Use, std::string> needs{{Use::check, " claim"},
                                         {Use::eval, " --at 1/4" + space},
                                         {Use::plot, figure + space},
                                         {Use::phase, figure + " --unknowns \"y,y'\""},
                                         {Use::map, figure + space},
                                         {Use::hbar_curve, figure + hbars + space},
                                         {Use::residual_curve, figure + hbars + space},
                                         {Use::residual, " --until 1/4" + hbars + space},
                                         {Use::best_hbar, " --until 1/4" + space},
                                         {Use::crossings, " --where 'y = 1/2' --until 1/4"}};
  std::string flags = " -e \"" + sample.model + '"';
  if (method) {
    flags += " --order 2 --method " + method_key(*method);
    if (service.use == Use::compare) flags += method == Method::hpm ? ",adm" : ",hpm";
    if (method == Method::lindstedt) flags += " --small eps";
    if (method == Method::oham && service.methods != Service::Methods::with_hbar) flags += " --hbar -0.9,0.1";
    if (service.methods == Service::Methods::with_hbar) flags += sample.for_ham;
  }
  const std::string claim = "odeseries series" + flags + " >claim 2>/dev/null || echo 'y[0] = 0' >claim; ";
  return (service.use == Use::check ? claim : "") + "odeseries " + service.name + flags +
         (needs.contains(service.use) ? needs.at(service.use) : "");
}

/// The command line of someone who does what stands in backquotes.
std::string followed(const std::string& step, const Service& refused, const Sample& sample) {
  const std::size_t first = step.find('`') + 1;
  const std::string words = step.substr(first, step.rfind('`') - first);
  const std::size_t flag = words.find("--method ");
  const std::string name = trimmed(words.substr(0, flag));
  const auto service = std::ranges::find(api::services(), name.empty() ? refused.name : name, &Service::name);
  REQUIRE_MESSAGE(service != api::services().end(), step);
  if (flag != std::string::npos) return command_line(*service, method_named(words.substr(flag + 9)), sample);
  if (service->methods == Service::Methods::none) return command_line(*service, std::nullopt, sample);
  return command_line(*service, service->methods == Service::Methods::with_hbar ? Method::ham : Method::adm,
                      sample);
}

bool is_true_of(const std::string& reason, const Sample& sample, std::optional<Method> method) {
  if (reason.ends_with("has no space variable")) return !has(sample.model, "(x, 0)");
  if (has(reason, "varies hbar")) return method != Method::ham;
  if (has(reason, "needs a series in the time")) return method == Method::lindstedt;
  if (method && reason.starts_with("the " + method_key(*method) + " method"))
    return sample.unfit.contains(*method);
  return std::ranges::any_of(sample.facts, [&](const std::string& fact) { return reason.ends_with(fact); });
}

/// For every `stride`th sample.
void check_cells(std::size_t first, std::size_t stride) {
  const Workspace here;
  std::map<std::string, Outcome> outcomes;
  const auto run = [&](const std::string& command) {
    if (!outcomes.contains(command)) outcomes.emplace(command, here.run(command));
    return outcomes.at(command);
  };
  for (std::size_t k = first; k < samples().size(); k += stride) {
    const Sample& sample = samples()[k];
    const Model model = read_model(sample.model);
    for (const Service& service : api::services()) {
      for (const std::optional<Method> method : methods_of(service)) {
        const std::string command = command_line(service, method, sample);
        CAPTURE(command);
        const Outcome outcome = run(command);
        const std::optional<api::Refusal> refusal = api::refusal_of(service.use, model, method);
        CHECK_MESSAGE(outcome.status == (refusal ? 2 : 0), outcome.err);
        CHECK(outcome.out.empty() == refusal.has_value());
        if (!refusal) continue;
        CHECK_HAS(outcome.err, "error: " + refusal->reason + "; " + refusal->step + '\n');
        CHECK_MESSAGE(is_true_of(refusal->reason, sample, method), refusal->reason);
        const Outcome next = run(followed(refusal->step, service, sample));
        CHECK_MESSAGE(next.status == 0, refusal->step, next.err);
      }
    }
  }
}

/// Cells that are refused in the same words share a row.
class RefusalTable {
 public:
  void add(const std::string& subject, const Sample& sample, const std::string& reason,
           const std::string& step) {
    auto row = std::ranges::find_if(
        rows_, [&](const Row& one) { return one.subject == subject && one.reason == reason; });
    if (row == rows_.end()) row = rows_.insert(row, {subject, reason, {}, {}});
    if (std::ranges::count(row->kinds, sample.kind) == 0) row->kinds.push_back(sample.kind);
    if (std::ranges::count(row->steps, step) == 0) row->steps.push_back(step);
  }
  std::string text(const std::string& heading) const {
    std::string table = "| " + heading + " | refused for | because | instead |\n|---|---|---|---|\n";
    for (const Row& row : rows_) {
      const auto& [subject, reason, kinds, steps] = row;
      std::vector<const Row*> alike;
      for (const Row& other : rows_) {
        if (other.reason == reason && other.kinds == kinds && other.steps == steps) alike.push_back(&other);
      }
      if (alike[0] != &row) continue;
      std::vector<std::string> others;
      for (const Sample& sample : samples()) {
        if (std::ranges::count(kinds, sample.kind) == 0) others.push_back(sample.kind);
      }
      table +=
          fmt::format("| `{}` | {} | {} | {} |\n", joined(mapped<std::string>(alike, &Row::subject), "`, `"),
                      kinds.size() <= 2 * others.size() ? joined(kinds, ", ") : "all but " + listed(others),
                      reason, joined(steps, ", or "));
    }
    return table;
  }

 private:
  struct Row {
    std::string subject;
    std::string reason;
    std::vector<std::string> kinds;
    std::vector<std::string> steps;
  };
  std::vector<Row> rows_;
};

std::string coverage_page() {
  std::string kinds = "| kind | example |\n|---|---|\n";
  std::vector<Model> models;
  for (const Sample& sample : samples()) {
    kinds += fmt::format("| {} | `{}` |\n", sample.kind, sample.model);
    models.push_back(read_model(sample.model));
  }
  RefusalTable commands;
  RefusalTable methods;
  std::map<Service::Methods, std::vector<std::string>> by_methods;
  std::vector<std::string> always;
  const auto add = [&](RefusalTable& table, const std::string& subject, Use use,
                       std::optional<Method> method) {
    bool refused = false;
    for (std::size_t k = 0; k < models.size(); ++k) {
      const std::optional<api::Refusal> refusal = api::refusal_of(use, models[k], method);
      if (!refusal) continue;
      refused = true;
      table.add(subject, samples()[k], refusal->reason,
                refusal->step.substr(0, refusal->step.rfind('`') + 1).substr(refusal->step.find('`')));
    }
    return refused;
  };
  for (const Service& service : api::services()) {
    by_methods[service.methods].push_back(fmt::format("`{}`", service.name));
    if (!add(commands, service.name, service.use, std::nullopt))
      always.push_back(by_methods[service.methods].back());
  }
  for (const MethodRow& row : method_table())
    add(methods, "--method " + method_key(row.method), Use::series, row.method);
  return fmt::format(R"(# What serves what

<!-- tests/api/services_test.cpp writes this page from the program's own table. Run golden/refresh; do not edit it. -->

This page says which commands and methods take which kinds of problem. Whatever it does not list as refused works. The tests
run every command with every method on each example below, and follow the advice of each refusal. A particular model can still
lack a series, or pass a [limit](limits.md).

## Kinds of problem

Kinds combine, and a model that is of two kinds is refused wherever either is.

{}
## Commands

These take every kind: {}.

{}
## Methods

| commands | methods |
|---|---|
| {} | all |
| {} | all but `lindstedt` |
| {} | `ham` |

{}
In place of refusing a method, `report` leaves out the parts that need it, and says why.
)",
                     kinds, listed(always), commands.text("command"),
                     listed(by_methods[Service::Methods::all]), listed(by_methods[Service::Methods::in_time]),
                     listed(by_methods[Service::Methods::with_hbar]), methods.text("method"));
}

}  // namespace

TEST_CASE("each cell works, or is refused with a true reason and a step that works: half the kinds" *
          doctest::test_suite("unsanitized")) {
  check_cells(0, 2);
}

TEST_CASE("the page of what serves what is that of the table") {
  if (std::getenv("ODESERIES_REFRESH") != nullptr)
    std::ofstream(ODESERIES_SOURCE "/docs/coverage.md") << coverage_page();
  CHECK(source_file("docs/coverage.md") == coverage_page());
}

TEST_CASE("advice on a model of several kinds names a command that takes all of them") {
  const Workspace here;
  // boundary takes no fractional problem, and eval needs the Lindstedt method for a limit cycle.
  CHECK_HAS(here.run("odeseries solver -e 'D^(3/2) y = y; y(0) = 0; y(1) = 1'").err, "`series --format c`");
  CHECK_HAS(here.run("odeseries solver golden/blasius.model").err, "`boundary`");
  CHECK_HAS(here.run("odeseries boundary golden/van-der-pol.model").err, "`eval --method lindstedt`");
  CHECK_HAS(here.run("odeseries eval -e 'u(x) = x + integral(x*s*u(s), s, 0, 1)' --at 1 --pade 1/1").err,
            "makes a power final");
}

TEST_CASE("each cell works, or is refused with a true reason and a step that works: the other half" *
          doctest::test_suite("unsanitized")) {
  check_cells(1, 2);
}

TEST_CASE("with a sweep, it is the model at each value that must be served") {
  const Workspace here;
  const std::string root =
      "odeseries eval -e \"y' = t^a*y; y(0) = 1; a = 1/2\" --method taylor --order 2 --at 1 --sweep ";
  CHECK(here.json(root + "a=0,1")["results"][1]["unknowns"]["y"]["series"][0] == 1.5);
  CHECK_HAS(here.run(root + "a=1,3/2").err, "for a = 1.5, the taylor method needs whole powers");
  const std::string delay = "odeseries boundary -e \"y'' = y(q*t); y(0) = 0; y(1) = 1; q = 1\" --sweep q=";
  CHECK_HAS(here.output(delay + "1"), "0.850918128239322");  // 1/sinh(1)
  CHECK_HAS(here.run(delay + "1,0.5").err, "for q = 0.5, start values are sought");
}

}  // namespace odeseries::test
