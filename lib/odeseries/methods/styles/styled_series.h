#pragma once

#include "odeseries/algebra/layout.h"
#include "odeseries/methods/solution.h"
#include "odeseries/methods/styles/styler.h"

namespace odeseries {

/// A series together with the way to write it.
class StyledSeries {
 public:
  /// In the expanded style.
  explicit StyledSeries(std::shared_ptr<const Solution> solution) : solution_(std::move(solution)) {}
  /// A short style never multiplies the series out. Only a PDE's compact style gives way to the expanded one,
  /// where
  /// identities make that the shorter.
  StyledSeries(const Model& model, const SeriesOptions& options, Style style);

  const Solution& solution() const { return *solution_; }
  Style style() const { return style_; }
  /// That of all its steps as they are written.
  long size() const;

  /// One formula for each of `terms`, which are made of the solution's steps. Definitions stay exact whatever
  /// `digits` is. `typeset` is for LaTeX, where M2 would look like the component M_2. New names avoid
  /// `reserved` and the model's own.
  ShortForm written(const std::vector<Term>& terms, const Digits& digits, bool typeset,
                    const std::vector<std::string>& reserved = {}) const;

 private:
  void shorten(const Model& model, const SeriesOptions& options);

  Style style_ = Style::expanded;
  std::shared_ptr<const Solution> solution_;
  std::shared_ptr<const Styler> styler_;
};

/// Every name that the model, its text or the options use.
std::set<std::string> names_in_use(const Model& model, const SeriesOptions& options);

}  // namespace odeseries
