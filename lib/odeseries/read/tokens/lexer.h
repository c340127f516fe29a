#pragma once

#include <functional>
#include <memory>
#include <string>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// Turns plain, Unicode, LaTeX, Mathematica and Maple spellings into the tokens of one grammar. A character
/// that has no meaning becomes an invalid token, so that a title line can be reported as one.
class Lexer {
 public:
  explicit Lexer(std::shared_ptr<const Source> source);
  /// `shorten` sees the tokens whenever some have been added, and may replace the last of them.
  Tokens run(const std::function<void(Tokens&)>& shorten = {}) &&;

 private:
  using Kind = Token::Kind;

  char32_t peek(std::size_t ahead = 0) const;
  bool take(std::u32string_view expected);
  void skip_spaces();
  std::string take_until(char32_t end);
  std::string take_word();
  void emit(Kind kind, std::string text = "");
  void emit_sign(char sign) { emit(Kind::sign, std::string(1, sign)); }
  void refuse(std::string message, const char* hint = "");
  void refuse_character(char32_t c);
  bool at_line_start() const;
  bool equals_pending() const;

  void next();
  bool line_directive();
  bool quantity_directive();
  void punctuation();
  void number();
  void name(std::string stem, bool tex_rules);
  void superscript();
  void symbol_character();

  // In lexer_latex.cpp.
  void command();
  void control_symbol();
  bool layout_command(const std::string& word);
  void environment_edge(bool begins);
  void delimiter();
  void argument();
  void text_argument(bool upright);
  void upright_name(const std::string& word, bool upright);
  void accented(const std::string& accent);
  void integral_sign();
  void root();
  void annotated();
  bool derivative_command(const std::string& word);
  bool evaluation_bar();
  std::string braced_text();
  std::string braced_subscript();

  std::shared_ptr<const Source> source_;
  Tokens tokens_;
  std::size_t cursor_ = 0;
  std::size_t start_ = 0;
  int depth_ = 0;
  bool spaced_ = false;
  bool has_latex_ = false;
  /// The tokens whose letters were set upright, and so make one name.
  std::vector<std::size_t> upright_;
};

}  // namespace odeseries
