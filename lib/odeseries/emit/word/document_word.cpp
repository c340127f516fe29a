// Pandoc is given Markdown and not our LaTeX: it would drop what it does not know of that, and read any file
// that it names.
#include "odeseries/emit/word/document_word.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "odeseries/base/error.h"
#include "odeseries/base/lists.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/paper.h"
#include "odeseries/emit/filter.h"
#include "odeseries/emit/image/gnuplot.h"
#include "odeseries/emit/latex/latex_formula.h"
#include "odeseries/emit/latex/latex_lines.h"
#include "odeseries/emit/latex/latex_table.h"

namespace odeseries {
namespace {

/// LibreOffice drops the spaces of mathematics, and keeps those of text.
constexpr std::string_view wide_space = "\u2003\u2003";

/// Each sign is given by its code, so that none of it is markup.
std::string markdown_words(const std::string& words) {
  std::string text;
  for (const char c : words) {
    const auto code = static_cast<unsigned char>(c);
    if (is_letter(c) || is_digit(c) || code > 127)
      text += c;
    else
      text += code <= ' ' ? " " : fmt::format("&#{};", code);
  }
  return text;
}

/// Only an author's own code for a symbol could end the formula early.
std::string markdown_math(const std::string& code, bool displayed) {
  if (code.find("\\)") != std::string::npos || code.find("\\]") != std::string::npos ||
      code.find_first_of("\r\n") != std::string::npos)
    throw InputError("the LaTeX code of a symbol leaves mathematics", "write it without \\) and \\]");
  return displayed ? "\\[" + code + "\\]" : "\\(" + code + "\\)";
}

/// As text, which is lighter than an equation and can be edited as any cell.
std::string markdown_number(const std::string& number) {
  const auto with_minus = [](const std::string& part) {
    return part.starts_with('-') ? "\u2212" + part.substr(1) : part;
  };
  const std::size_t mark = number.find('e');
  return with_minus(number.substr(0, mark)) +
         (mark == std::string::npos ? ""
                                    : "\u00A0\u00D7\u00A010^" + with_minus(number.substr(mark + 1)) + '^');
}

std::string base64(const std::string& bytes) {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - first);
    unsigned group = 0;
    for (std::size_t k = 0; k < 3; ++k)
      group = group << 8U | (k < count ? static_cast<unsigned char>(bytes[first + k]) : 0U);
    for (std::size_t k = 0; k < 4; ++k) text += k <= count ? letters[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

class MarkdownWriter {
 public:
  MarkdownWriter(const Document& document, const OutputOptions& options)
      : width_(options.width),
        symbols_(document.names, options.symbols),
        punctuated_(std::ranges::any_of(document.blocks, [](const Document::Block& block) {
          return std::holds_alternative<Document::Paragraph>(block);
        })) {
    for (const Document::Block& block : document.blocks) {
      closing_mark_ =
          punctuated_ && ends_sentence(&block == &document.blocks.back() ? nullptr : &block + 1) ? "." : "";
      std::visit([this](const auto& own) { write(own); }, block);
    }
  }

  const std::string& text() const { return text_; }

 private:
  void write(const Document::Heading& heading) {
    add_block(std::string(heading.level, '#') + ' ' + inline_text(heading.text));
  }
  void write(const Document::Paragraph& paragraph) { add_sentence(paragraph.text, paragraph.own_line); }
  void write(const Document::Remark& remark) { add_sentence(remark.text, false); }
  void write(const Document::Comment& /*comment*/) {}
  void write(const Document::Declaration& /*declaration*/) {}

  void write(const Document::Defined& defined) {
    Document::Equations definitions;
    for (const Abbreviation& definition : defined.definitions)
      definitions.lines.push_back({Formula::symbol(definition.name), definition.value});
    const bool has_both = !definitions.lines.empty() && !defined.equations.lines.empty();
    const std::string mark = has_both ? std::exchange(closing_mark_, punctuated_ ? "," : "") : closing_mark_;
    write(defined.equations);
    if (has_both) add_sentence({"where"}, false);
    closing_mark_ = mark;
    write(definitions);
  }

  void write(const Document::Equations& equations) {
    for (const Document::Line& line : equations.lines) {
      const std::string mark = !punctuated_ || &line == &equations.lines.back() ? closing_mark_ : ",";
      add_display(
          relation(line.left, line.sign, line.right),
          mark + (line.label.empty() ? "" : fmt::format("\\text{{{}({})}}", wide_space, ++equations_)));
    }
  }

  void write(const Document::Matrix& matrix) {
    const auto rows = mapped<std::string>(matrix.entries, [&](const std::vector<Formula>& row) {
      return joined(
          mapped<std::string>(row, [&](const Formula& entry) { return typeset(entry, symbols_).code; }),
          " & ");
    });
    add_block(
        markdown_math(fmt::format("{} = \\begin{{pmatrix}} {} \\end{{pmatrix}}{}",
                                  typeset(matrix.name, symbols_).code, joined(rows, " \\\\ "), closing_mark_),
                      true));
  }

  void write(const Document::Table& table) {
    ++tables_;
    const std::vector<TablePart> parts = parts_of_table(table, symbols_, width_);
    for (const TablePart& part : parts) {
      const auto row_of = [&](const std::vector<Text>& row) {
        return "| " +
               joined(mapped<std::string>(part.columns,
                                          [&](std::size_t column) { return inline_text(row[column]); }),
                      " | ") +
               " |\n";
      };
      // The dashes share out the width of the page.
      const auto rules = mapped<std::string>(
          part.widths, [](double width) { return ':' + std::string(static_cast<std::size_t>(width), '-'); });
      std::string text = row_of(table.header) + '|' + joined(rules, "|") + "|\n";
      for (const std::vector<Text>& row : table.rows) text += row_of(row);
      add_block(fmt::format("{}\nTable: Table {}. {}", text, tables_,
                            inline_text(&part == parts.data() ? table.caption : part.caption)));
    }
  }

  void write(const Document::Picture& picture) {
    add_block(fmt::format("![Figure {}. {}](data:image/png;base64,{}){{width={:.2f}in}}", ++figures_,
                          inline_text(picture.caption),
                          base64(render_image(picture.figure, ImageFormat::png)),
                          (picture.figure.size ? picture.figure.size->width : usual_image_width) / 72));
  }

  std::string inline_text(const Text& text) const {
    std::string result;
    for (const Span& span : text) {
      const std::optional<std::string> number = number_in({span});
      result += number      ? markdown_number(*number)
                : span.math ? markdown_math(typeset(*span.math, symbols_, true).code, false)
                            : markdown_words(span.words);
    }
    return result;
  }

  /// Word does not break an equation that is too long, so each line is a row of one array.
  void add_display(const Formula& formula, const std::string& ending) {
    constexpr double ending_width = 40;
    const std::vector<std::string> lines =
        break_lines(formula, symbols_, width_ - ending_width / 2, ending_width);
    const std::string code = joined(lines, fmt::format(" \\\\ \\text{{{}}} ", wide_space)) + ending;
    add_block(markdown_math(lines.size() == 1 ? code : "\\begin{array}{l} " + code + " \\end{array}", true));
  }

  void add_block(const std::string& block) {
    text_ += "\n\n" + block;
    in_paragraph_ = false;
  }

  void add_sentence(const Text& sentence, bool own_line) {
    text_ += (in_paragraph_ && !own_line ? " " : "\n\n") + inline_text(sentence);
    in_paragraph_ = true;
  }

  double width_;
  SymbolTable symbols_;
  bool punctuated_;
  std::string text_;
  std::string closing_mark_;
  bool in_paragraph_ = false;
  int equations_ = 0;
  int tables_ = 0;
  int figures_ = 0;
};

}  // namespace

std::vector<std::string> write_word(std::ostream& out, Document document, const OutputOptions& options) {
  document = for_paper(std::move(document), options);
  const std::string title = document.title.empty() ? "" : "% " + markdown_words(document.title);
  const std::string dialect =
      "--from=markdown_strict-raw_html+pandoc_title_block+tex_math_single_backslash+"
      "superscript+pipe_tables+table_captions+implicit_figures+link_attributes";
  // The date is all that would differ between runs.
  const Filter pandoc{{"pandoc", "--to=docx", "--output=-", "--columns=10", dialect},
                      "install it (on Debian, apt install pandoc; elsewhere, see pandoc.org), or write LaTeX "
                      "with -o FILE.tex",
                      {"SOURCE_DATE_EPOCH=946684800"}};
  const Filter::Output output = pandoc.run(title + MarkdownWriter(document, options).text() + '\n');
  out << output.bytes;
  if (output.messages.empty()) return {};
  return {"pandoc says: " + trimmed(output.messages)};
}

}  // namespace odeseries
