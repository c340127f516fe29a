#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>

#include "benchmarks.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/base/names.h"
#include "odeseries/read/scope.h"
#include "odeseries/read/tokens/statements.h"
#include "peers.h"
#include "process.h"

namespace odeseries::bench {
namespace {

using Point = std::map<std::string, numeric>;
using Words = std::vector<std::string>;

Point random_point(const Workload& work) {
  std::random_device random;
  Point point;
  for (const char* name : {"a", "b", "c", "d", "g", "h", "k", "l", "m", "r", "s", "v", "x", "y"})
    point[name] = static_cast<long>(2 + random() % 1000);
  point["w"] = 1 / (point["x"] + point["y"]);
  point["t"] = work.has_time() ? 3 : 1;
  for (const auto& [ours, theirs] : work.peer_names) point[ours] = point[theirs];
  return point;
}

numeric value_of(const Syntax& syntax, const Point& point) {
  using Kind = Syntax::Kind;
  if (syntax.kind == Kind::number) return literal_value(syntax);
  // A function stands only for its value at the start.
  if (syntax.kind == Kind::name) return point.at(syntax.text);
  numeric total = value_of(syntax.operands[0], point);
  for (std::size_t i = 1; i < syntax.operands.size(); ++i) {
    const numeric next = value_of(syntax.operands[i], point);
    total = syntax.kind == Kind::sum       ? total + next
            : syntax.kind == Kind::product ? total * next
                                           : total.power(next);
  }
  return syntax.kind == Kind::negation ? -total : syntax.kind == Kind::reciprocal ? 1 / total : total;
}

numeric value_of(const std::string& expression, const Point& point) {
  return value_of(parse_expression(read_statements(decode_source(expression, "output")).at(0), {}), point);
}

/// What follows the first `[order] = ` of our output.
std::string our_last_term(const std::string& output, int order) {
  const std::size_t first = output.find('=', output.find(fmt::format("[{}] = ", order))) + 1;
  return output.substr(first, output.find('\n', first) - first);
}

std::string model_path(const std::string& name) { return ODESERIES_GOLDEN "/" + name + ".model"; }

Words our_command(const std::string& command, const std::string& model, int order, const Words& more = {}) {
  Words words{ODESERIES_PROGRAM, command, model, "--order", std::to_string(order)};
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

double output_megabytes() { return static_cast<double>(std::filesystem::file_size("output")) / (1 << 20U); }

void measure(const std::string& title, const Words& command) {
  const Cost cost = typical_cost(command, "output");
  std::cout << fmt::format("| {} | {:.3f} s | {:.0f} MB | {:.1f} MB |", title, cost.seconds, cost.megabytes,
                           output_megabytes())
            << std::endl;
}

/// Each species feeds on the one before it and is eaten by the next.
std::string ring_model(int species) {
  std::string path = fmt::format("ring{}.model", species);
  std::ofstream file(path);
  for (int i = 0; i < species; ++i) {
    file << fmt::format("x{0}' = x{0}*(r{0} + b{0}*x{1} - c{0}*x{2}); x{0}(0) = s{0}\n", i + 1,
                        (i + species - 1) % species + 1, (i + 1) % species + 1);
  }
  return path;
}

}  // namespace

bool benchmark_series(const Words& peer_names) {
  std::vector<Peer> peers = all_peers();
  std::erase_if(peers, [&](const Peer& peer) {
    if (std::ranges::none_of(
            peer_names, [&](const std::string& name) { return lower_case(peer.name).starts_with(name); }))
      return true;
    const bool installed = succeeds(peer.probe);
    if (!installed) std::cout << peer.name << " is not installed, and is skipped.\n";
    return !installed;
  });
  bool all_equal = true;
  std::cout << "\n| workload | output | system | time | peak memory | time over ours | same answer "
               "|\n|---|---|---|---|---|---|---|\n";
  for (const Workload& work : workloads()) {
    const std::size_t limit = SIZE_MAX;
    const Point point = random_point(work);
    Words our_words{ODESERIES_PROGRAM, "series", "--order", std::to_string(work.order)};
    our_words.insert(our_words.end(), work.arguments.begin(), work.arguments.end());
    const Cost ours = typical_cost(our_words, "output");
    const numeric expected = value_of(our_last_term(read_bytes("output", limit), work.order), point);
    std::cout << fmt::format("| {}, order {} | {:.0f} MB | odeseries | {:.3f} s | {:.0f} MB | | |",
                             work.title, work.order, output_megabytes(), ours.seconds, ours.megabytes)
              << std::endl;
    for (const Peer& peer : peers) {
      if (peer.script(work).empty()) continue;
      std::ofstream(peer.script_name) << peer.script(work);
      Words command = peer.command;
      command.push_back(peer.script_name);
      const Cost theirs = typical_cost(command, "output");
      const bool equal =
          value_of(peer.last_coefficient(work, read_bytes("output", limit)), point) == expected;
      all_equal = all_equal && equal;
      std::cout << fmt::format("| | | {} | {:.2f} s | {:.0f} MB | {:.1f} | {} |", peer.name, theirs.seconds,
                               theirs.megabytes, theirs.seconds / ours.seconds, equal ? "yes" : "NO")
                << std::endl;
    }
  }
  return all_equal;
}

void benchmark_scaling() {
  const Words papers{"lotka-volterra", "competition", "predator-harvesting", "prey-harvesting", "smugglers"};
  std::cout << "\n| job, all symbols free | time | peak memory | output |\n|---|---|---|---|\n";
  measure("lotka-volterra, order 4, LaTeX",
          our_command("series", model_path(papers[0]), 4, {"--format", "latex"}));
  for (const int order : {30, 40, 100})
    measure(fmt::format("lotka-volterra, order {}", order),
            our_command("series", model_path(papers[0]), order));
  measure("lotka-volterra, order 40, one thread",
          our_command("series", model_path(papers[0]), 40, {"--threads", "1"}));
  for (const std::string& model : papers)
    measure(model + ", compare, order 8", our_command("compare", model_path(model), 8));
  for (const std::string& model : papers)
    measure(model + ", C, order 12", our_command("series", model_path(model), 12, {"--format", "c"}));
  measure("predator-harvesting, compact, order 4",
          our_command("series", model_path("predator-harvesting"), 4, {"--style", "compact"}));
  measure("predator-harvesting, recursive, order 50",
          our_command("series", model_path("predator-harvesting"), 50, {"--style", "recursive"}));
  for (const int species : {25, 50, 100, 200})
    measure(fmt::format("ring of {} species, order 6", species),
            our_command("series", ring_model(species), 6));
}

}  // namespace odeseries::bench
