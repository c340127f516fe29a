#pragma once

#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/output.h"

namespace odeseries {

/// A .docx file with Word's own equations and tables, and the figures inside, by way of pandoc. Returns the
/// warnings about it. Throws InputError if pandoc is missing, or for a picture gnuplot.
std::vector<std::string> write_word(std::ostream& out, Document document, const OutputOptions& options);

}  // namespace odeseries
