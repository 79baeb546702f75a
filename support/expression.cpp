// A recursive-descent parser for this grammar:
//
//   comparison = sum [("<" | "<=" | ">" | ">=") sum]
//   sum        = product {("+" | "-") product}
//   product    = signed {("*" | "/") signed}
//   signed     = ("+" | "-") signed | atom [("^" | "**") signed]
//   atom       = number | name | function "(" comparison {"," comparison} ")" | "(" comparison ")"
#include "support/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::support {
namespace {

struct Symbol {
  std::string_view text;
  Operation operation;
  std::size_t arity = 2;
};

constexpr auto functions = std::to_array<Symbol>(
    {{"exp", Operation::exp, 1},     {"log", Operation::log, 1},   {"sqrt", Operation::sqrt, 1},
     {"sin", Operation::sin, 1},     {"cos", Operation::cos, 1},   {"tan", Operation::tan, 1},
     {"sinh", Operation::sinh, 1},   {"cosh", Operation::cosh, 1}, {"tanh", Operation::tanh, 1},
     {"asin", Operation::asin, 1},   {"acos", Operation::acos, 1}, {"atan", Operation::atan, 1},
     {"erf", Operation::erf, 1},     {"abs", Operation::abs, 1},   {"sign", Operation::sign, 1},
     {"floor", Operation::floor, 1}, {"atan2", Operation::atan2},  {"min", Operation::min},
     {"max", Operation::max},        {"pow", Operation::power},    {"mod", Operation::mod},
     {"if", Operation::select, 3}});
constexpr auto comparison_signs = std::to_array<Symbol>({{"<=", Operation::less_equal},
                                                         {">=", Operation::greater_equal},
                                                         {"<", Operation::less},
                                                         {">", Operation::greater}});
constexpr auto sum_signs =
    std::to_array<Symbol>({{"+", Operation::add}, {"-", Operation::subtract}});
constexpr auto product_signs =
    std::to_array<Symbol>({{"*", Operation::multiply}, {"/", Operation::divide}});
constexpr auto power_signs =
    std::to_array<Symbol>({{"^", Operation::power}, {"**", Operation::power}});

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_name_part(char c) { return is_letter(c) || is_digit(c); }

const Symbol* find_function(std::string_view word) {
  const auto* found = std::find_if(functions.begin(), functions.end(),
                                   [&](const Symbol& function) { return function.text == word; });
  return found == functions.end() ? nullptr : found;
}

class Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string>& names)
      : text_(text), names_(names) {}

  Expression parse() {
    if (text_.size() > max_formula_length) {
      fail(max_formula_length, fmt::format("longer than {} characters", max_formula_length));
    }
    Tree tree = comparison();
    skip_space();
    if (at_ < text_.size()) unexpected("an operator");
    return std::move(tree.root);
  }

 private:
  struct Tree {
    Expression root;
    std::size_t height = 1;
  };

  Tree comparison() {
    Tree left = sum();
    auto node = take(comparison_signs);
    if (!node) return left;
    attach(*node, std::move(left));
    attach(*node, sum());
    if (const auto second = take(comparison_signs)) {
      fail(second->root.column - 1, "comparisons do not chain; write (a < b)*(b < c)");
    }
    return std::move(*node);
  }

  Tree sum() { return chain(sum_signs, &Parser::product); }
  Tree product() { return chain(product_signs, &Parser::signed_power); }

  Tree chain(std::span<const Symbol> signs, Tree (Parser::*operand)()) {
    Tree left = (this->*operand)();
    while (auto node = take(signs)) {
      attach(*node, std::move(left));
      attach(*node, (this->*operand)());
      left = std::move(*node);
    }
    return left;
  }

  Tree signed_power() {
    if (++depth_ > max_formula_depth) too_deep(at_);
    Tree tree;
    if (accept('+')) {
      tree = signed_power();
    } else if (accept('-')) {
      tree = token(Operation::negate, at_ - 1);
      attach(tree, signed_power());
    } else {
      tree = atom();
      if (auto power = take(power_signs)) {
        attach(*power, std::move(tree));
        attach(*power, signed_power());
        tree = std::move(*power);
      }
    }
    --depth_;
    return tree;
  }

  Tree atom() {
    if (accept('(')) {
      Tree inner = comparison();
      if (!accept(')')) unexpected("an operator or ')'");
      return inner;
    }
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) return number();
    if (!is_letter(peek())) unexpected("a number, a name or '('");
    const std::size_t start = at_;
    skip(is_name_part);
    Tree word = token(Operation::name, start);
    if (const Symbol* function = find_function(word.root.text)) {
      return call(std::move(word), *function);
    }
    resolve(word.root);
    return word;
  }

  Tree number() {
    const std::size_t start = at_;
    skip(is_digit);
    if (peek() == '.') ++at_;
    skip(is_digit);
    const std::size_t marker = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(marker))) at_ += marker;
    skip(is_digit);
    return token(Operation::number, start);
  }

  Tree call(Tree node, const Symbol& function) {
    node.root.operation = function.operation;
    if (!accept('(')) unexpected(fmt::format("'(' after {}", function.text));
    attach(node, comparison());
    while (accept(',')) attach(node, comparison());
    if (!accept(')')) unexpected("an operator, ',' or ')'");
    if (node.root.arguments.size() != function.arity) {
      fail(node.root.column - 1,
           fmt::format("{} takes {} argument{}, not {}", function.text, function.arity,
                       function.arity == 1 ? "" : "s", node.root.arguments.size()));
    }
    return node;
  }

  void resolve(Expression& word) {
    if (word.text == "pi") {
      word.operation = Operation::pi;
      return;
    }
    word.index = std::find(names_.begin(), names_.end(), word.text) - names_.begin();
    if (word.index < names_.size()) return;
    const bool called = accept('(');
    std::vector<std::string> known;
    if (called) {
      for (const Symbol& function : functions) known.emplace_back(function.text);
    } else {
      known = names_;
      known.emplace_back("pi");
    }
    fail(word.column - 1, fmt::format("unknown {} {}; {}", called ? "function" : "name",
                                      quote(word.text), suggestion(word.text, known)));
  }

  void attach(Tree& parent, Tree child) const {
    parent.height = std::max(parent.height, child.height + 1);
    if (parent.height > max_formula_depth) too_deep(parent.root.column - 1);
    parent.root.arguments.push_back(std::move(child.root));
  }

  /// A node for the text from `start` to here.
  Tree token(Operation operation, std::size_t start) const {
    return {{operation, std::string(text_.substr(start, at_ - start)), start + 1, 0, {}}};
  }

  std::optional<Tree> take(std::span<const Symbol> signs) {
    skip_space();
    for (const Symbol& sign : signs) {
      if (!text_.substr(at_).starts_with(sign.text)) continue;
      at_ += sign.text.size();
      return token(sign.operation, at_ - sign.text.size());
    }
    return std::nullopt;
  }

  bool accept(char c) {
    skip_space();
    if (peek() != c) return false;
    ++at_;
    return true;
  }

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  void skip(bool (*matches)(char)) {
    while (matches(peek())) ++at_;
  }
  void skip_space() {
    skip([](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; });
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (peek() == '&' || peek() == '|') {
      fail(at_,
           "there are no logical operators; write (a < b)*(c < d) for both, and max(a < b, c < d) "
           "for either");
    }
    fail(at_, fmt::format("expected {}, found {}", wanted,
                          at_ < text_.size() ? quote(text_.substr(at_)) : "the end"));
  }
  [[noreturn]] void too_deep(std::size_t at) const {
    fail(at, fmt::format("more than {} brackets or operations deep", max_formula_depth));
  }
  [[noreturn]] void fail(std::size_t at, std::string_view cause) const {
    formula_error(text_, at + 1, cause);
  }

  std::string_view text_;
  const std::vector<std::string>& names_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Expression parse_expression(std::string_view text, const std::vector<std::string>& names) {
  return Parser(text, names).parse();
}

void formula_error(std::string_view text, std::size_t column, std::string_view cause) {
  throw InputError(fmt::format("formula {}, column {}: {}", quote(text), column, cause));
}

bool is_free_name(std::string_view word) {
  return !word.empty() && is_letter(word.front()) &&
         std::all_of(word.begin(), word.end(), is_name_part) && word != "pi" &&
         find_function(word) == nullptr;
}

}  // namespace sphi::support
