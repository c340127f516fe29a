#include "odeseries/emit/latex/document_latex.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "odeseries/base/names.h"
#include "odeseries/emit/documents/paper.h"
#include "odeseries/emit/latex/latex_formula.h"
#include "odeseries/emit/latex/latex_lines.h"
#include "odeseries/emit/latex/latex_table.h"
#include "odeseries/emit/latex/pgfplots.h"

namespace odeseries {
namespace {

constexpr double equals_width = 13.4;
constexpr double quad_width = 10;
constexpr double number_width = 27;
constexpr double mark_width = 3;

template <class Kind>
bool has(const Document& document) {
  return std::ranges::any_of(
      document.blocks, [](const Document::Block& block) { return std::holds_alternative<Kind>(block); });
}

class LatexWriter {
 public:
  LatexWriter(std::ostream& out, const Document& document, const OutputOptions& options)
      : out_(out),
        options_(options),
        symbols_(document.names, options.symbols),
        titled_(!document.title.empty()),
        punctuated_(has<Document::Paragraph>(document)) {}

  /// Of the displayed equations so far, in points.
  double height() const { return height_; }

  /// Before each block, with the one after it.
  void look_ahead(const Document::Block* next) {
    closing_mark_ = punctuated_ && ends_sentence(next) ? "." : "";
  }

  void operator()(const Document::Heading& heading) {
    if (heading.level == 1) flush_floats(4);
    const char* command = !titled_ || heading.level > 2 ? "paragraph"
                          : heading.level == 1          ? "section"
                                                        : "subsection";
    out_ << "\n\\" << command << '{' << inline_text(heading.text).code << "}\n";
    after_ = After::heading;
  }

  void operator()(const Document::Paragraph& paragraph) {
    sentence(paragraph.text, paragraph.own_line ? "\\par\\noindent " : "");
  }
  void operator()(const Document::Remark& remark) { sentence(remark.text, "\\noindent "); }
  void operator()(const Document::Comment& comment) { out_ << "% " << comment.line << '\n'; }

  void operator()(const Document::Declaration& declaration) {
    out_ << "% model: " << declaration.line << '\n';
  }

  void operator()(const Document::Defined& defined) {
    Document::Equations definitions{{}, false, true};
    for (const Abbreviation& definition : defined.definitions)
      definitions.lines.push_back({Formula::symbol(definition.name), definition.value});
    if (!definitions.lines.empty() && !defined.equations.lines.empty()) {
      const std::string mark = std::exchange(closing_mark_, punctuated_ ? "," : "");
      (*this)(defined.equations);
      sentence({"where"}, "\\noindent ");
      closing_mark_ = mark;
    } else {
      (*this)(defined.equations);
    }
    (*this)(definitions);
  }

  void operator()(const Document::Equations& equations) {
    if (equations.packed && !equations.lines.empty()) return write_packed(equations);
    if (equations.lines.empty() || (equations.side_by_side && write_side_by_side(equations))) return;
    double left_width = 0;
    for (const Document::Line& line : equations.lines)
      left_width = std::max(left_width, typeset(line.left, symbols_).width);
    // Long left sides would leave no room beside them, so such lines start at the margin.
    const bool aligned = left_width < 0.3 * options_.width;
    const double room = usable_width() - (aligned ? left_width + equals_width : quad_width);
    std::vector<std::string> rows;
    for (const Document::Line& line : equations.lines) {
      const Formula sign = relation_sign(line.sign);
      const std::vector<std::string> parts =
          break_lines(aligned ? line.right : Formula::phrase({line.left, sign, line.right}), symbols_, room,
                      (line.label.empty() ? 0 : number_width) + mark_width);
      const std::string mark = !punctuated_ || &line == &equations.lines.back() ? closing_mark_ : ",";
      const std::string head = aligned ? typeset(line.left, symbols_).code + " &" + sign.latex() + ' ' : "& ";
      for (std::size_t i = 0; i < parts.size(); ++i) {
        const bool numbered = i + 1 == parts.size() && !line.label.empty();
        rows.push_back((i == 0 ? head : "&\\quad ") + parts[i] + (i + 1 == parts.size() ? mark : "") +
                       (numbered ? " \\label{" + unique_label(line.label) + '}' : " \\notag"));
      }
    }
    write_align(rows);
  }

  void operator()(const Document::Table& table) {
    for (const std::string& text : table_floats(table, symbols_, usable_width())) write_float(text);
  }

  void operator()(const Document::Matrix& matrix) {
    std::vector<double> widths(matrix.entries.size());
    std::vector<std::string> rows;
    Document::Equations by_entry;
    bool tall = false;
    for (std::size_t i = 0; i < widths.size(); ++i) {
      std::vector<std::string> row;
      for (std::size_t j = 0; j < widths.size(); ++j) {
        const Box box = typeset(matrix.entries[i][j], symbols_);
        widths[j] = std::max(widths[j], box.width + quad_width);
        tall = tall || box.tall;
        row.push_back((box.tall ? "\\displaystyle " : "") + box.code);
        by_entry.lines.push_back(
            {Formula::component(matrix.name, Formula::number(fmt::format("{},{}", i + 1, j + 1))),
             matrix.entries[i][j]});
      }
      rows.push_back(joined(row, " & "));
    }
    constexpr std::size_t most_columns = 10;
    double width = typeset(matrix.name, symbols_).width + equals_width + quad_width;
    for (const double column : widths) width += column;
    if (width > usable_width() || widths.size() > most_columns) return (*this)(by_entry);
    out_ << fmt::format(
        "\\begin{{equation*}}\n{} = \\begin{{pmatrix}}\n{}\n\\end{{pmatrix}}{}\n\\end{{equation*}}\n",
        typeset(matrix.name, symbols_).code, joined(rows, tall ? " \\\\[2.5ex]\n" : " \\\\\n"),
        closing_mark_);
    after_ = After::display;
  }

  void operator()(const Document::Picture& picture) {
    OutputOptions fragment = options_;
    fragment.standalone = false;
    write_float(fmt::format(
        "\\begin{{figure}}[!htbp]\n\\centering\n{}\\caption{{{}}}\n\\label{{{}}}\n\\end{{figure}}\n",
        pgfplots_source(picture.figure, fragment), inline_text(picture.caption).code, picture.label));
  }

 private:
  enum class After { heading, sentence, display };

  /// A little is kept back, as the widths are estimates.
  double usable_width() const { return 0.985 * options_.width - 2; }

  Box inline_text(const Text& text) const { return typeset(text, symbols_); }

  /// A formula too long for a sentence is displayed in its place.
  void sentence(const Text& text, const char* opening) {
    out_ << opening;
    bool displayed = false;
    for (const Span& span : text) {
      if (span.math && typeset(*span.math, symbols_, true).width > 0.5 * options_.width) {
        std::vector<std::string> rows = break_lines(*span.math, symbols_, usable_width() - quad_width, 0);
        for (std::size_t i = 0; i < rows.size(); ++i)
          rows[i] = (i == 0 ? "& " : "&\\quad ") + rows[i] + " \\notag";
        out_ << (displayed ? "" : "\n");
        write_align(rows);
        displayed = true;
        continue;
      }
      // Punctuation would be left alone at the start of a line.
      const std::size_t first =
          displayed && !span.math ? std::min(span.words.find_first_not_of(",.; "), span.words.size()) : 0;
      if (span.math || first < span.words.size()) displayed = false;
      out_ << (span.math ? inline_text({span}) : escaped_text(span.words.substr(first))).code;
    }
    out_ << (displayed ? "" : "\n");
    after_ = displayed ? After::display : After::sentence;
  }

  /// Returns false, having written nothing, if some line is too long for this.
  bool write_side_by_side(const Document::Equations& equations) {
    constexpr double gap = 25;
    std::string text;
    double used = 0;
    // Four or more look ragged unless they stand in pairs.
    const std::size_t most_a_row = equations.lines.size() > 3 ? 2 : 3;
    std::size_t in_row = 0;
    for (const Document::Line& line : equations.lines) {
      const Box box = typeset(relation(line.left, line.sign, line.right), symbols_);
      if (box.width + mark_width > usable_width()) return false;
      const bool fits = in_row < most_a_row && used + gap + box.width + mark_width <= usable_width();
      in_row = fits ? in_row + 1 : 1;
      text += (text.empty() ? "" : fits ? ", \\qquad " : ",\\\\\n") + box.code;
      used = (fits && used > 0 ? used + gap : 0) + box.width;
    }
    out_ << (after_ == After::heading ? "\\leavevmode\n" : "") << "\\begin{gather*}\n"
         << text << closing_mark_ << "\n\\end{gather*}\n";
    after_ = After::display;
    return true;
  }

  void write_packed(const Document::Equations& equations) {
    constexpr double gap = 2 * quad_width + mark_width;
    std::vector<std::string> rows;
    double room = 0;
    for (const Document::Line& line : equations.lines) {
      const Formula whole = relation(line.left, line.sign, line.right);
      const std::vector<std::string> parts =
          break_lines(whole, symbols_, usable_width() - quad_width, mark_width);
      const double width = parts.size() == 1 ? typeset(whole, symbols_).width : usable_width();
      const bool fits = gap + width + mark_width <= room;
      room = (fits ? room - gap : usable_width()) - width;
      if (!rows.empty()) rows.back() += ',';
      if (fits) rows.back() += " \\qquad " + parts[0];
      for (std::size_t i = fits ? 1 : 0; i < parts.size(); ++i)
        rows.push_back((i == 0 ? "& " : "&\\quad ") + parts[i]);
    }
    rows.back() += closing_mark_;
    for (std::string& row : rows) row += " \\notag";
    write_align(rows);
  }

  /// TeX holds a whole display in memory, so a very long one is cut into several.
  void write_align(const std::vector<std::string>& rows) {
    constexpr std::size_t most_rows = 300;
    for (const std::string& row : rows) height_ += row.find("\\frac") == std::string::npos ? 16 : 26;
    if (after_ == After::heading) out_ << "\\leavevmode\n";
    for (std::size_t first = 0; first < rows.size();) {
      std::size_t end = std::min(rows.size(), first + most_rows);
      while (end < rows.size() && rows[end - 1].ends_with("\\backslash \\notag")) ++end;
      out_ << "\\begin{align}\n";
      for (std::size_t i = first; i < end; ++i) out_ << rows[i] << (i + 1 < end ? "\\\\\n" : "\n");
      out_ << "\\end{align}\n";
      first = end;
    }
    after_ = After::display;
  }

  /// LaTeX holds back only so many floats, and they should stay near their section.
  void flush_floats(int from) {
    if (floats_ < from) return;
    out_ << "\\clearpage\n";
    floats_ = 0;
  }

  void write_float(const std::string& text) {
    constexpr int most_floats = 16;
    flush_floats(most_floats);
    out_ << text;
    ++floats_;
  }

  std::string unique_label(const std::string& label) {
    const std::string result = as_label("eq:" + options_.name + ':' + label);
    const int uses = ++labels_[result];
    return uses == 1 ? result : fmt::format("{}:{}", result, uses);
  }

  std::ostream& out_;
  const OutputOptions& options_;
  SymbolTable symbols_;
  bool titled_;
  bool punctuated_;
  std::string closing_mark_;
  double height_ = 0;
  int floats_ = 0;
  std::map<std::string, int> labels_;
  After after_ = After::sentence;
};

}  // namespace

double write_latex(std::ostream& out, Document document, const OutputOptions& options) {
  document = for_paper(std::move(document), options);
  const bool has_prose = has<Document::Paragraph>(document) || has<Document::Remark>(document);
  if (options.standalone) {
    out << "\\documentclass{article}\n\\usepackage{amsmath}\n";
    if (has<Document::Picture>(document)) out << "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}\n";
    out << fmt::format(
        "\\setlength{{\\textwidth}}{{{:g}pt}}\n\\setlength{{\\oddsidemargin}}{{\\dimexpr(\\paperwidth-"
        "\\textwidth)/2-1in\\relax}}\n",
        options.width);
    if (!document.title.empty())
      out << "\\title{" << escaped_text(document.title).code << "}\n\\author{}\n\\date{}\n";
    out << "\\begin{document}\n" << (document.title.empty() ? "" : "\\maketitle\n");
  }
  out << "\\begingroup\\allowdisplaybreaks" << (has_prose ? "\\sloppy\n" : "\n");
  LatexWriter writer(out, document, options);
  for (const Document::Block& block : document.blocks) {
    writer.look_ahead(&block == &document.blocks.back() ? nullptr : &block + 1);
    std::visit(writer, block);
  }
  out << (has_prose ? "\\par\\endgroup\n" : "\\endgroup\n")
      << (options.standalone ? "\\end{document}\n" : "");
  constexpr double page_height = 550;
  return writer.height() / page_height;
}

}  // namespace odeseries
