#include <unistd.h>

#include <filesystem>
#include <iostream>
#include <thread>

#include <cstdlib>
#include "allocator.h"
#include "command_line.h"
#include "destination.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/source.h"
#include "odeseries/read/model_file.h"
#include "output_file.h"
#include "supervisor.h"

namespace odeseries::cli {
namespace {

void require_distinct_files(const Arguments& arguments) {
  const Destination output(arguments.output_path);
  const Destination header(arguments.header_path);
  for (const std::string& input : arguments.operands) {
    const auto is_replaced_by = [&](const Destination& one) {
      return !one.descriptor && one.collides_with(Destination(input == "-" ? "/dev/stdin" : input));
    };
    if (is_replaced_by(output) || is_replaced_by(header))
      throw InputError("writing to " + (input == "-" ? "that file" : input) + " would replace an input",
                       "choose another name");
  }
  if (!arguments.header_path.empty() && header.collides_with(output))
    throw InputError("--header and -o name the same file", "choose two");
}

Model model_of(const Arguments& arguments) {
  Selection selection = arguments.selection;
  selection.source_name = arguments.model_text ? "-e" : source_name(arguments.operands[0]);
  if (arguments.model_text) return read_model(*arguments.model_text, selection);
  const std::string& path = arguments.operands[0];
  if (std::error_code missing; path.find('=') != std::string::npos && !std::filesystem::exists(path, missing))
    throw InputError("there is no file " + path, "to give the model itself, put -e before it");
  return read_model(read_bytes(path, limits::model_bytes), selection);
}

ExitStatus run(const Command& command, Arguments& arguments) {
  require_distinct_files(arguments);
  if (arguments.output.format == Format::docx && arguments.output_path.empty() && isatty(STDOUT_FILENO) != 0)
    throw InputError("a Word document cannot be shown on a terminal", "name a file with -o FILE.docx");
  Supervisor supervisor(arguments.options.max_memory);
  arguments.options.progress = [&](int component) { supervisor.component_done(component); };
  OutputFile output(arguments.output_path);
  std::optional<OutputFile> header;
  if (!arguments.header_path.empty()) header.emplace(arguments.header_path);

  const std::optional<Model> model =
      command.takes_model() ? std::optional(model_of(arguments)) : std::nullopt;
  // The model's notes come at once, as they may explain an error that follows.
  if (model) supervisor.tell("note: ", model->notes());
  if (!model) {
    for (const std::string& symbol : arguments.selection.typesetting)
      arguments.output.symbols.insert(read_typesetting(symbol, {}));
  }
  const api::Result result = command.run(model ? &*model : nullptr, arguments);
  supervisor.tell("note: ", result.notes());
  supervisor.tell("warning: ", result.warnings());

  if (arguments.output_path.empty() && isatty(STDOUT_FILENO) != 0) supervisor.stop_progress();
  const api::Notices notices = write(output.stream(), result, arguments.output);
  output.finish_writing();
  supervisor.tell("note: ", notices.notes);
  supervisor.tell("warning: ", notices.warnings);
  if (header) {
    arguments.output.format = Format::c_header;
    write(header->stream(), result, arguments.output);
    header->commit();
  }
  output.commit();
  const ExitStatus status = result.agrees() ? done : disagrees;
#ifndef __SANITIZE_ADDRESS__
  // Freeing a large series number by number takes a tenth as long as finding it.
  supervisor.stop_progress();
  std::_Exit(status);
#endif
  return status;
}

ExitStatus run(const std::vector<std::string>& words) {
  constexpr unsigned usual_threads = 8;
  Arguments arguments;
  arguments.options.threads = std::clamp(std::thread::hardware_concurrency(), 1U, usual_threads);
  arguments.options.max_memory = default_memory_limit();
  if (const Command* command = parse_command_line(words, arguments)) return run(*command, arguments);
  return std::cout.flush() ? done : bad_input;
}

}  // namespace
}  // namespace odeseries::cli

int main(int argc, char** argv) {
  using namespace odeseries;
  cli::occupy_standard_descriptors();
  cli::tune_allocator();
  const auto ended_by = [](const Error& error, cli::ExitStatus status) {
    std::cerr << "error: " << error.what() << '\n';
    return status;
  };
  try {
    return guarded([&] { return cli::run({argv + 1, argv + argc}); });
  } catch (const InputError& error) {
    return ended_by(error, cli::bad_input);
  } catch (const LimitError& error) {
    return ended_by(error, cli::limit_reached);
  } catch (const Error& error) {
    return ended_by(error, cli::internal_fault);
  }
}
