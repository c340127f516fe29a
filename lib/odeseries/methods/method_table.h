// What is known of each method, beside its own recursion.
#pragma once

#include <string>
#include <vector>

#include "odeseries/methods/series.h"

namespace odeseries {

struct Recursion;
struct Oscillation;

struct MethodRow {
  /// The options that not every method takes.
  enum Option : unsigned {
    guess = 1,
    hbar = 2,
    closed_form = 4,
    degree = 8,
    style = 16,
    small = 32,
    controls = 64,
    modified = 128,
    transform = 256
  };

  Method method;
  /// "adm", as --method takes it; "ADM", for a table or a legend; and "Adomian decomposition".
  const char* key;
  const char* label;
  const char* title;
  /// The method whose terms it has: itself, unless only its derivation is its own.
  Method terms;
  /// What `compare` may expect of it, to follow its label.
  const char* theory;
  unsigned options;
  /// A method has one of the two: it gives a series in the time, or one in a small parameter.
  const Recursion* recursion;
  Oscillation (*expansion)(const Model&, const GiNaC::symbol& small, const SeriesOptions&) = nullptr;
  /// What a step puts into the equations, and what it gives.
  enum class Gives {
    components,   ///< earlier components, as the coefficients of a series
    differences,  ///< a whole sum, which gives a component
    iterates      ///< a whole sum, which gives the next
  } gives = Gives::components;
  /// Why it cannot take a model, to follow "the ... method"; empty if it can.
  std::string (*objection)(const Model&) = nullptr;

  /// Any of them.
  bool takes(unsigned option) const { return (options & option) != 0; }
};

const std::vector<MethodRow>& method_table();
/// Both throw InputError if there is no such method.
const MethodRow& row_of(Method method);
Method method_named(const std::string& key);

inline std::string method_key(Method method) { return row_of(method).key; }
inline std::string method_label(Method method) { return row_of(method).label; }
inline std::string method_title(Method method) { return row_of(method).title; }
inline Method terms_of(Method method) { return row_of(method).terms; }
inline bool iterates(Method method) { return row_of(method).gives == MethodRow::Gives::iterates; }
/// Whether whole sums go into the equations, so that the degree can double at each step.
inline bool substitutes_sums(Method method) { return row_of(method).gives != MethodRow::Gives::components; }
inline bool is_in_time(Method method) { return row_of(method).recursion != nullptr; }
std::vector<std::string> method_keys();

/// As a sentence; empty if there is none.
std::string objection_of(Method method, const Model& model);
/// Throws InputError, with the method's objection, unless it can take the model.
void require_fit(Method method, const Model& model);
/// Throws InputError, naming the methods that do, unless one of `methods` takes the option that `flag` gives.
void require_taken(unsigned option, const std::string& flag, const std::vector<Method>& methods);
inline bool is_modified(const SeriesOptions& options) {
  return options.spread_source || !options.modified.empty();
}
inline bool is_as_written(const SeriesOptions& options) {
  return options.as_written || !options.operators.empty();
}
inline const GiNaC::ex& hbar_of(const SeriesOptions& options, const GiNaC::symbol& unknown) {
  return options.hbars.contains(unknown) ? options.hbars.at(unknown) : options.hbar;
}
/// C1 to C_count, by the first letter with which those name nothing in the model.
std::vector<GiNaC::ex> control_symbols(const Model& model, int count);
/// OHAM's constants, one for each component after the first.
std::vector<GiNaC::ex> controls_of(const Model& model, const SeriesOptions& options);

/// `options` for another method, without what has no meaning for that one.
SeriesOptions for_method(SeriesOptions options, Method method);

}  // namespace odeseries
