#pragma once

#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/latex/latex_symbols.h"

namespace odeseries {

/// What fits across a page: the keys, and some of the other columns.
struct TablePart {
  std::vector<std::size_t> columns;
  /// For a part after the first: "Continued", and for which group if it begins inside one.
  Text caption;
  /// Of each column, in points.
  std::vector<double> widths{};
};

/// A group is parted only if it is by itself wider than `room`, in points.
std::vector<TablePart> parts_of_table(const Document::Table& table, const SymbolTable& symbols, double room);

/// A float for each part and each page of rows, all under one number.
std::vector<std::string> table_floats(const Document::Table& table, const SymbolTable& symbols, double room);

}  // namespace odeseries
