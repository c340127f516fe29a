#pragma once

#include <string>

#include "odeseries/emit/documents/figures/figure.h"

namespace odeseries {

enum class ImageFormat { svg, png, pdf };

/// In points, for a figure that has no size.
constexpr double usual_image_width = 420;

/// A script that writes the image to standard output. No text of the user's can act as a command in it.
std::string gnuplot_script(const Figure& figure, ImageFormat format);

/// Runs gnuplot, without a shell, and returns the image. Throws InputError if gnuplot is missing or fails.
std::string render_image(const Figure& figure, ImageFormat format);

}  // namespace odeseries
