// What a document needs before it stands in a paper, in LaTeX or in Word.
#pragma once

#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/output.h"
#include "odeseries/model/expressions.h"

namespace odeseries {

using GivenValues = std::vector<std::pair<std::string, ex>>;

/// Ends each caption with the values, but for those of names that the document keeps as symbols.
void state_values(const GivenValues& values, Document& document);

/// Keeps the columns of the kinds that are `wanted`, in that order within each group; all if none is.
/// Throws InputError for a kind that no table has.
Document with_columns(Document document, const std::vector<std::string>& wanted);

/// With the author's caption, a label for each float, and one number format to a column.
Document for_paper(Document document, const OutputOptions& options);

/// Without the characters that LaTeX might not take in a label.
std::string as_label(std::string text);

/// In prose a display is part of a sentence, which ends unless the `next` words go on with it.
bool ends_sentence(const Document::Block* next);

/// A number with its sign, if that is all the cell holds.
std::optional<std::string> number_in(const Text& cell);

}  // namespace odeseries
