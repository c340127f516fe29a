#pragma once

#include <map>
#include <optional>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "odeseries/emit/documents/figures/figure.h"
#include "odeseries/formula/formula.h"
#include "odeseries/formula/short_form.h"

namespace odeseries {

/// What a command has to say, before it is set as text or as LaTeX.
struct Document {
  struct Heading {
    Text text;
    int level = 1;
  };
  struct Paragraph {
    Text text;
    /// It is an item of a list, which LaTeX must not run on from the words before.
    bool own_line = false;
  };
  /// A sentence beside formulas that must stay readable as a claim: in text it is a comment.
  struct Remark {
    Text text;
  };
  /// A comment in either format.
  struct Comment {
    std::string line;
  };
  /// A statement of the model syntax that is no equation. LaTeX carries it in a comment that the reader
  /// knows.
  struct Declaration {
    std::string line;
  };
  struct Line {
    Formula left;
    Formula right;
    std::string label{};  ///< a line with a label is numbered
    std::string sign = "=";
  };
  struct Equations {
    std::vector<Line> lines;
    bool side_by_side = false;  ///< short lines may share a row
    bool packed = false;        ///< in LaTeX, they fill each row from the left, without numbers
  };
  /// Equations with the definitions of their names: before them in text, and after a "where" in LaTeX.
  struct Defined {
    Equations equations;
    std::vector<Abbreviation> definitions;
  };
  struct Table {
    /// What a column holds, as --columns calls it. Those of one group stay together if the table is split.
    struct Role {
      std::string kind;
      std::size_t group = 0;
    };

    /// Without a role, the column is a group by itself.
    void add_column(Text heading, std::optional<Role> role = std::nullopt) {
      if (role) roles[header.size()] = std::move(*role);
      header.push_back(std::move(heading));
    }

    Text caption;
    std::vector<Text> header;
    std::vector<std::vector<Text>> rows{};
    /// So many columns at the left name the rows.
    std::size_t keys = 1;
    std::map<std::size_t, Role> roles{};
    /// What it is about, until for_paper makes a whole label of it.
    std::string label{};
  };
  struct Matrix {
    Formula name;
    std::vector<std::vector<Formula>> entries;
  };
  /// Text leaves it out.
  struct Picture {
    Figure figure;
    Text caption;
    std::string label{};
  };
  using Block = std::variant<Heading, Paragraph, Remark, Comment, Declaration, Equations, Defined, Table,
                             Matrix, Picture>;

  /// The model's symbols. No two of them are typeset alike.
  std::vector<std::string> names;
  std::vector<Block> blocks{};
  std::string title{};

  void add(Block block) { blocks.push_back(std::move(block)); }
  void say(Text text) { add(Paragraph{std::move(text)}); }
  void append(const Document& other) {
    blocks.insert(blocks.end(), other.blocks.begin(), other.blocks.end());
  }
};

}  // namespace odeseries
