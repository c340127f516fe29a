#pragma once

#include <map>

#include <ostream>
#include <set>
#include <string>

#include "odeseries/emit/script/script.h"

namespace odeseries {

/// Writes a script for one system. What the systems share is here: the choice of safe names, the walk over a
/// formula, whose signs and brackets are those of plain text, and the breaking of long lines.
class Language {
 public:
  Language(std::ostream& out, const Script& script) : out_(out), script_(script) {}
  Language(const Language&) = delete;
  Language& operator=(const Language&) = delete;
  virtual ~Language() = default;

  void write();

 protected:
  /// `name` itself if the system leaves it to the user, and otherwise a likeness that it does.
  virtual std::string safe_name(const std::string& name) const = 0;
  virtual std::string comment(const std::string& line) const = 0;
  virtual std::string pi() const = 0;
  /// `name` is ours.
  virtual std::string builtin(const std::string& name, const std::string& argument) const = 0;
  virtual std::string call(const Script::Derivative& derivative, const std::string& arguments) const = 0;
  virtual std::string number(const std::string& digits) const { return digits; }
  /// A last word on each operation, whose operands have been translated. `original` is it before.
  virtual Formula operation(const Formula& /*original*/, Formula translated) const { return translated; }

  /// Calls write_comments() where the system wants them.
  virtual void write_opening() = 0;
  virtual void write_assignment(const Script::Assignment& assignment) = 0;
  virtual void write_closing() {}

  void write_comments();
  /// A safe name that nothing else has.
  std::string new_name(const std::string& wanted);
  /// As the system knows them: symbols, functions and abbreviations, and then results.
  const std::string& name(const std::string& ours) const { return names_.at(ours); }
  std::vector<std::string> names(const std::vector<std::string>& ours) const;
  const std::string& result_name(const std::string& ours) const { return result_names_.at(ours); }
  std::vector<std::string> result_names() const;
  /// M, or M[2].
  std::string left_side(const Script::Assignment& assignment) const;
  std::string expression(const Formula& formula) const;

  std::ostream& out() { return out_; }
  const Script& script() const { return script_; }

 private:
  void choose_names();
  Formula translated(const Formula& formula) const;

  std::ostream& out_;
  const Script& script_;
  std::set<std::string> taken_;
  std::map<std::string, std::string> names_;
  /// Apart, since the polynomials A[n] may hold a parameter A.
  std::map<std::string, std::string> result_names_;
  std::vector<std::string> renamings_;
};

/// With `line_break` in place of a space that follows a sign or a comma, wherever a line would grow long.
std::string broken(const std::string& statement, const std::string& line_break);
/// With each of those characters replaced.
std::string with_signs(const std::string& text, const std::map<char, std::string>& replacements);
/// Whether `word` is among the space-separated `words`.
bool is_among(const std::string& word, std::string_view words);
/// myN for N.
std::string as_users_own(const std::string& name);

void write_mathematica(std::ostream& out, const Script& script);
void write_maple(std::ostream& out, const Script& script);
/// As a function of the given name. Throws InputError if that, or a number, is impossible there.
void write_matlab(std::ostream& out, const Script& script, const std::string& function);
void write_python(std::ostream& out, const Script& script);

}  // namespace odeseries
