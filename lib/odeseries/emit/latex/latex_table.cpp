#include "odeseries/emit/latex/latex_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "odeseries/base/lists.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/paper.h"
#include "odeseries/emit/latex/latex_formula.h"

namespace odeseries {
namespace {

/// In a column with negative numbers, the others leave room for a sign.
std::vector<Box> column_boxes(const Document::Table& table, std::size_t column, const SymbolTable& symbols) {
  const auto is_negative = [&](const std::vector<Text>& row) {
    return number_in(row[column]).value_or("").starts_with('-');
  };
  const bool has_signs = std::ranges::any_of(table.rows, is_negative);
  std::vector<Box> boxes{typeset(table.header[column], symbols)};
  for (const std::vector<Text>& row : table.rows) {
    const bool padded = has_signs && number_in(row[column]) && !is_negative(row);
    boxes.push_back((padded ? Box{"$\\phantom{-}$", 7.8} : Box{}) + typeset(row[column], symbols));
  }
  return boxes;
}

bool share_a_group(const Document::Table& table, std::size_t a, std::size_t b) {
  return table.roles.contains(a) && table.roles.contains(b) &&
         table.roles.at(a).group == table.roles.at(b).group;
}

}  // namespace

std::vector<TablePart> parts_of_table(const Document::Table& table, const SymbolTable& symbols, double room) {
  constexpr double column_gap = 10;
  constexpr double small_type = 0.93;
  std::vector<double> edges{0};
  for (std::size_t column = 0; column < table.header.size(); ++column)
    edges.push_back(edges.back() + column_gap +
                    small_type *
                        std::ranges::max(column_boxes(table, column, symbols), {}, &Box::width).width);
  std::vector<TablePart> parts;
  for (std::size_t first = table.keys; first < table.header.size();) {
    std::size_t fitting = first + 1;
    while (fitting < table.header.size() && edges[table.keys] + edges[fitting + 1] - edges[first] <= room)
      ++fitting;
    std::size_t end = fitting;
    while (end > first && share_a_group(table, end - 1, end)) --end;
    if (end == first) end = fitting;
    std::size_t head = first;
    while (share_a_group(table, head - 1, head)) --head;
    TablePart part{std::vector<std::size_t>(table.keys), {"Continued"}};
    std::iota(part.columns.begin(), part.columns.end(), 0);
    if (head < first) part.caption = part.caption + Text{", for "} + table.header[head];
    part.caption.emplace_back(".");
    for (; first < end; ++first) part.columns.push_back(first);
    for (const std::size_t column : part.columns) part.widths.push_back(edges[column + 1] - edges[column]);
    parts.push_back(std::move(part));
  }
  return parts;
}

std::vector<std::string> table_floats(const Document::Table& table, const SymbolTable& symbols, double room) {
  constexpr std::size_t rows_a_page = 34;
  std::vector<std::vector<Box>> cells;
  for (std::size_t column = 0; column < table.header.size(); ++column)
    cells.push_back(column_boxes(table, column, symbols));
  std::vector<std::string> floats;
  for (const TablePart& part : parts_of_table(table, symbols, room)) {
    const auto row = [&](std::size_t index) {
      return joined(mapped<std::string>(part.columns,
                                        [&](std::size_t column) { return cells[column][index].code; }),
                    " & ") +
             " \\\\\n";
    };
    for (std::size_t top = 1; top <= table.rows.size(); top += rows_a_page) {
      std::string text = "\\begin{table}[!htbp]\n\\centering\n";
      text += floats.empty() ? fmt::format("\\caption{{{}}}\n\\label{{{}}}\n",
                                           typeset(table.caption, symbols).code, table.label)
                             : fmt::format("\\addtocounter{{table}}{{-1}}\\caption[]{{{}}}\n",
                                           typeset(part.caption, symbols).code);
      text += fmt::format(
          "\\smallskip\\small\\setlength{{\\tabcolsep}}{{5pt}}\\renewcommand{{\\arraystretch}}{{1.15}}"
          "\n\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n",
          std::string(part.columns.size(), 'l'), row(0));
      for (std::size_t index = top; index <= std::min(table.rows.size(), top + rows_a_page - 1); ++index)
        text += row(index);
      floats.push_back(text + "\\hline\n\\end{tabular}\n\\end{table}\n");
    }
  }
  return floats;
}

}  // namespace odeseries
