// Balls as decimals.
#pragma once

#include <string>
#include "odeseries/emit/documents/text.h"
#include "odeseries/formula/formula.h"
#include "odeseries/kernel/ball.h"

namespace odeseries {

/// At most `digits` digits, and only those that are certain, so that it is less than one unit of the last one
/// off. A ball with no certain digit is 0.
Formula ball_formula(const Ball& value, int digits);
/// The same without last zeros.
std::string ball_text(const Ball& value, int digits);
Formula short_ball_formula(const Ball& value, int digits);

/// How far what is printed can be from the true value, rounded up to two digits.
std::string printed_error_text(const Ball& value, int digits);
std::string bound_text(const Magnitude& bound);

/// For a table.
Text cell(const std::optional<Ball>& value, int digits);
/// Always with an exponent, so that a column of errors can be read down.
Text error_cell(const std::optional<Ball>& value);

}  // namespace odeseries
