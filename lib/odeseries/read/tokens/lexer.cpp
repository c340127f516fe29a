#include "odeseries/read/tokens/lexer.h"

#include <fmt/core.h>

#include <utility>

#include "odeseries/base/characters.h"
#include "odeseries/base/names.h"

namespace odeseries {
Lexer::Lexer(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

Tokens Lexer::run(const std::function<void(Tokens&)>& shorten) && {
  const std::size_t body = source_->text.find(U"\n\\begin{document}");
  if (body != std::u32string::npos) cursor_ = body;
  while (peek() != 0) {
    const std::size_t before = tokens_.size();
    next();
    if (!shorten || tokens_.size() == before) continue;
    shorten(tokens_);
    while (!upright_.empty() && upright_.back() >= tokens_.size()) upright_.pop_back();
  }
  for (Token& token : tokens_) token.italic = has_latex_;
  for (const std::size_t index : upright_) tokens_[index].italic = false;
  return std::move(tokens_);
}

char32_t Lexer::peek(std::size_t ahead) const {
  const char32_t c = cursor_ + ahead < source_->text.size() ? source_->text[cursor_ + ahead] : 0;
  return c >= ' ' && c < 0x80 ? c : ordinary_character(c);
}

bool Lexer::take(std::u32string_view expected) {
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (peek(i) != expected[i]) return false;
  }
  cursor_ += expected.size();
  return true;
}

void Lexer::skip_spaces() {
  while (take(U" ")) spaced_ = true;
}

/// The text as written, up to `end` or the end of the line, neither of which is taken.
std::string Lexer::take_until(char32_t end) {
  const std::size_t first = cursor_;
  while (peek() != 0 && peek() != '\n' && peek() != end) ++cursor_;
  return to_utf8(std::u32string_view(source_->text).substr(first, cursor_ - first));
}

std::string Lexer::take_word() {
  std::string word;
  for (; is_letter(peek()); ++cursor_) word += static_cast<char>(peek());
  return word;
}

void Lexer::emit(Kind kind, std::string text) {
  tokens_.push_back({kind, std::move(text), {source_, start_}, std::exchange(spaced_, false)});
}

void Lexer::refuse(std::string message, const char* hint) {
  emit(Kind::invalid, std::move(message));
  tokens_.back().hint = hint;
}

void Lexer::refuse_character(char32_t c) {
  if (c == '|' && evaluation_bar()) return;
  if (c == '|')
    return refuse("an absolute value is not smooth",
                  "if its argument keeps one sign near the start, write that branch");
  if (std::u32string_view(U"<>≤≥⩽⩾≠∈").find(c) != std::u32string_view::npos) {
    take(U"=");
    return emit(Kind::relation);
  }
  if (c == U'∞') return emit(Kind::number, infinity_text);
  if (c == U'→' || c == U'⟶') return emit(Kind::sign, ">");
  if (c == '?' || c == U'\uFFFD')
    return refuse("a character was lost here when the file was saved", "retype it and save as UTF-8");
  const std::string shown = c > ' ' && c != 0x7F ? " '" + to_utf8({&c, 1}) + "'" : "";
  refuse(fmt::format("the character{} (U+{:04X}) has no meaning in an expression", shown,
                     static_cast<unsigned>(c)),
         "retype or delete it");
}

bool Lexer::at_line_start() const {
  return tokens_.empty() || tokens_.back().is(Kind::line_end) || tokens_.back().is(';');
}

/// Whether the statement that is being read still lacks its equals sign.
bool Lexer::equals_pending() const {
  const auto last = std::find_if(tokens_.rbegin(), tokens_.rend(), [](const Token& token) {
    return token.is('=') || token.is(',') || token.is(';') || token.is(Kind::line_end) ||
           (token.is(Kind::open) && token.text == "[");
  });
  return last != tokens_.rbegin() && (last == tokens_.rend() || !last->is('=') ||
                                      (last + 2 >= tokens_.rend() || (last + 2)->is(Kind::line_end)));
}

void Lexer::next() {
  skip_spaces();
  start_ = cursor_;
  const char32_t c = peek();
  if (c == 0 || (at_line_start() && line_directive()) || (c == 'q' && quantity_directive())) return;
  if (is_digit(c) || (c == '.' && is_digit(peek(1)))) return number();
  if (is_letter(c)) return name(take_word(), false);
  if (take(U"\\")) return command();
  if (c == '+' || c == '^' || (c == '*' && peek(1) != '*'))
    return (++cursor_, emit_sign(static_cast<char>(c)));
  if (from_superscript(c) != 0) return superscript();
  if (c >= 0x80) return symbol_character();
  punctuation();
}

/// Only before a name and an equals sign, so that the word can still be a name itself.
bool Lexer::quantity_directive() {
  const std::size_t before =
      cursor_ == 0 ? std::u32string::npos : source_->text.find_last_not_of(U" \t", cursor_ - 1);
  if ((at_line_start() || (before != std::u32string::npos && source_->text[before] == ';')) &&
      take(U"quantity ")) {
    std::string text = take_until(';');
    cursor_ = std::min(cursor_, source_->text.find('#', start_));
    text = trimmed(text.substr(0, text.find('#')));
    if (text.find('=') != std::string::npos && is_identifier(trimmed(text.substr(0, text.find('='))))) {
      emit(Kind::quantity, text);
      return true;
    }
  }
  cursor_ = start_;
  return false;
}

bool Lexer::line_directive() {
  if (take(U"[")) {
    skip_spaces();
    if (lower_case(take_word()) == "case") {
      const std::string title = trimmed(take_until(']'));
      if (!take(U"]") || title.empty()) Position{source_, start_}.fail("a case begins with [case NAME]");
      emit(Kind::heading, title);
      return true;
    }
  } else if (take(U">>>") || take(U">>") || take(U"> ") || take(U"sage:") || take(U"julia>") ||
             take(U"% model: ")) {
    // A prompt, or the declarations that our own LaTeX carries.
    return true;
  } else if (take(U"In[") || take(U"(%i")) {
    while (is_digit(peek())) ++cursor_;
    if (take(U"]:=") || take(U")")) return true;
  } else if (take(U"latex ")) {
    skip_spaces();
    if (is_letter(peek())) {
      emit(Kind::typeset, trimmed(take_until('#')));
      return true;
    }
  }
  cursor_ = start_;
  return false;
}

void Lexer::punctuation() {
  if (peek() == '%' && !has_latex_ && !at_line_start() && tokens_.back().is(Kind::number)) {
    refuse("is this a percentage or a comment?", "write 5/100 for 5%, and # for a comment");
  }
  if (take(U"(\\#")) {  // A label in R Markdown.
    take_until(')');
    return void(take(U")"));
  }
  if (take(U"~~")) return emit(Kind::gap, "quad");
  if (take(U"#") || take(U"%")) return void(take_until('\n'));
  if (take(U"(*")) {
    while (!take(U"*)")) {
      if (peek() == 0) return refuse("this comment is never closed", "add *)");
      ++cursor_;
    }
    return;
  }
  if (peek() == '.' && (peek(1) == '*' || peek(1) == '/' || peek(1) == '^'))
    ++cursor_;  // MATLAB's elementwise signs
  if (take(U"**")) return emit_sign('^');
  if (take(U"==")) return emit(Kind::sign, "==");
  if (take(U":=")) return emit(Kind::sign, "=:");
  if (take(U"...")) return emit(Kind::ellipsis);
  if (take(U"..")) return emit(Kind::sign, "..");
  if (take(U"&&")) return has_latex_ ? emit(Kind::gap) : emit_sign(',');
  if (take(U"&amp;")) return emit(Kind::gap);
  if (take(U"->")) return emit(Kind::sign, ">");
  if (take(U"@@")) return emit(Kind::sign, "@");
  if (peek() == '@' && is_letter(peek(1)) && at_line_start()) {  // A macro of Julia's.
    ++cursor_;
    return emit(Kind::name, '@' + take_word());
  }
  const char32_t c = peek();
  ++cursor_;
  const std::string text(1, static_cast<char>(c));
  if (c == '\n') return emit(Kind::line_end);
  if (c == '$' || c == '&' || c == '`') return emit(Kind::gap, text);
  if (c == '~' && source_->text.find('\\') == std::u32string::npos && equals_pending())
    return emit(Kind::sign, "=~");
  if (c == '~') {
    spaced_ = true;
  } else if (c == '"') {
    emit_sign('\'');
    emit_sign('\'');
  } else if (c == '.' || c == ':') {
    emit(Kind::sign, c == ':' ? ".:" : ".");
  } else if (std::u32string_view(U"([{").find(c) != std::u32string_view::npos) {
    emit(Kind::open, text);
  } else if (std::u32string_view(U")]}").find(c) != std::u32string_view::npos) {
    emit(Kind::close, text);
  } else if (std::u32string_view(U"+-*/^'!=,;_").find(c) != std::u32string_view::npos) {
    emit(Kind::sign, text);
  } else {
    refuse_character(c);
  }
}

void Lexer::number() {
  std::string text;
  const auto digits = [&] {
    do {
      for (; is_digit(peek()); ++cursor_) text += static_cast<char>(peek());
      // A number longer than a typeset line goes on after a backslash.
    } while (take(U"\\backslash \\notag\\\\\n&\\quad "));
  };
  const auto exponent_at = [&](std::size_t ahead) {
    const std::size_t digit = ahead + (peek(ahead + 1) == '-' || peek(ahead + 1) == '+' ? 2 : 1);
    return (peek(ahead) == 'e' || peek(ahead) == 'E') && is_digit(peek(digit));
  };
  digits();
  if (peek() == '.' && (is_digit(peek(1)) || exponent_at(1))) {
    text += '.';
    ++cursor_;
    digits();
  } else if (peek() == '.' && peek(1) != '.') {
    ++cursor_;
  }
  if (exponent_at(0) ? (++cursor_, true) : take(U"*^")) {
    text += take(U"-") ? "e-" : "e";
    take(U"+");
    digits();
    if (!is_digit(text.back())) return refuse("the number's exponent is missing");
  }
  emit(Kind::number, text);
  // The start is approached from the right in y(0^+).
  if (take(U"^+)") || take(U"^{+})") || take(U"+)")) --cursor_;
  if (take(U"{,}")) refuse("this is a decimal comma", "write a decimal point");
}

/// Reads on from the letters `stem`. Under TeX's rules letters that follow are other symbols.
void Lexer::name(std::string stem, bool tex_rules) {
  bool typeset = false;
  while (true) {
    if (is_digit(peek()) || (!tex_rules && is_letter(peek()))) {
      stem += static_cast<char>(peek());
      ++cursor_;
    } else if (from_subscript(peek()) != 0) {
      stem += '_';
      for (; from_subscript(peek()) != 0; ++cursor_) stem += static_cast<char>(from_subscript(peek()));
      typeset = tex_rules = true;
    } else if (take(U"_{")) {
      stem += braced_subscript();
      typeset = tex_rules = true;
    } else if (take(U"_\\")) {
      const std::string word = take_word();
      stem += take(U"{") ? braced_subscript() : '_' + word;
      tex_rules = true;
    } else if (peek() == '_' && !greek_name(peek(1)).empty()) {
      stem += '_' + greek_name(peek(1));
      cursor_ += 2;
      tex_rules = true;
    } else if (peek() == '_' && (is_letter(peek(1)) || is_digit(peek(1)))) {
      stem += {'_', static_cast<char>(peek(1))};
      cursor_ += 2;
      if (!has_latex_ && is_letter(stem.back())) stem += take_word();
    } else if (take(U"^{*}") || take(U"^{\\ast}") || take(U"^\\ast") || take(U"^{\\star}") ||
               take(U"^\\star") || take(U"^*")) {
      stem += "_star";
      tex_rules = true;
    } else if (!tex_rules && peek() == '_' && !(stem == "D" && peek(1) == '*')) {
      stem += '_';
      ++cursor_;
    } else {
      break;
    }
  }
  emit(Kind::name, std::move(stem));
  tokens_.back().typeset_subscript = typeset;
  if (const int dots = combining_dots(peek()); dots > 0) {
    ++cursor_;
    const Token dotted = tokens_.back();
    tokens_.back() = {Kind::dots, std::string(dots, '.'), dotted.at, dotted.spaced};
    name(dotted.text, true);
  }
}

void Lexer::superscript() {
  Source raised{source_->name, {}};
  for (; from_superscript(peek()) != 0; ++cursor_) raised.text += from_superscript(peek());
  emit_sign('^');
  emit(Kind::open, "{");
  for (const Token& token : Lexer(std::make_shared<const Source>(raised)).run()) emit(token.kind, token.text);
  emit(Kind::close, "}");
}

void Lexer::symbol_character() {
  const char32_t c = peek();
  ++cursor_;
  if (const std::string greek = greek_name(c); !greek.empty()) return name(greek, true);
  if (const auto dotted = dotted_letter(c)) {
    emit(Kind::dots, std::string(dotted->dots, '.'));
    return name(std::string(1, dotted->letter), true);
  }
  if (const std::size_t vulgar = std::u32string_view(U"½⅓⅔¼¾⅙").find(c);
      vulgar != std::u32string_view::npos) {
    emit(Kind::open, "group");
    emit(Kind::number, std::string(1, std::string_view("112131")[vulgar]));
    emit_sign('/');
    emit(Kind::number, std::string(1, std::string_view("233446")[vulgar]));
    return emit(Kind::close, "group");
  }
  switch (c) {
    case U'×': return emit(Kind::sign, "*x");
    case U'∂': return void(derivative_command("partial"));
    case U'∀': return emit(Kind::gap, "quad");
    case U'∇': return take(U"²") || take(U"^2") ? emit(Kind::name, "Laplacian") : refuse_character(c);
    case U'∫': return integral_sign();
    case U'√': return emit(Kind::name, "sqrt");
    case U'ℯ':
    case U'ⅇ': return emit(Kind::euler, "e");
    case U'…':
    case U'⋯': return emit(Kind::ellipsis);
    case U'‴': emit_sign('\''); [[fallthrough]];
    case U'”':
    case U'″': emit_sign('\''); return emit_sign('\'');
    default: refuse_character(c);
  }
}

}  // namespace odeseries
