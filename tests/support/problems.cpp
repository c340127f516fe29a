#include <fmt/format.h>
#include <regex>

#include "support/problems.h"

namespace odeseries::test {

std::string WorkedProblem::arguments(bool options) const {
  std::string text = fmt::format("-e \"{}\"", data["model"].get<std::string>());
  for (const nlohmann::json& word :
       options ? data.value("options", nlohmann::json::array()) : nlohmann::json::array())
    text += fmt::format(" \"{}\"", word.get<std::string>());
  return text;
}

std::vector<WorkedProblem> worked_problems(const std::vector<std::string>& kinds) {
  std::vector<WorkedProblem> found;
  for (const nlohmann::json& data : nlohmann::json::parse(source_file("tests/support/problems.json"))) {
    const std::string id = data["id"];
    if (std::ranges::count(kinds, id.substr(0, id.find('-'))) > 0) found.push_back({data});
  }
  return found;
}

ex printed(std::string text) {
  for (const auto& [ours, theirs] : {std::pair("\\bpi\\b", "Pi"), {"\\bGamma\\b", "tgamma"}})
    text = std::regex_replace(text, std::regex(ours), theirs);
  return expr(text);
}

std::size_t check_components(const WorkedProblem& problem) {
  std::size_t count = 0;
  const nlohmann::json components = problem.data.value("components", nlohmann::json::object());
  for (const auto& entry : components.items()) {
    const nlohmann::json& expected = entry.value();
    const nlohmann::json series = Workspace().json(
        fmt::format("odeseries series {} --order {}", problem.arguments(), expected.size() - 1));
    for (std::size_t n = 0; n < expected.size(); ++n, ++count) {
      INFO(problem.id(), ", component ", n);
      CHECK_SAME(printed(series["unknowns"][entry.key()]["components"][n]), printed(expected[n]));
    }
  }
  return count;
}

}  // namespace odeseries::test
