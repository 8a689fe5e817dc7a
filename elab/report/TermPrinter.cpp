#include "elab/report/TermPrinter.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

Name nameOf(const ast::Expr *expr) {
  if (const auto *node = dyn_cast<ast::LocalExpr>(expr))
    return node->local->name;
  if (const auto *node = dyn_cast<ast::GlobalExpr>(expr))
    return node->value->name;
  if (const auto *node = dyn_cast<ast::ConExpr>(expr))
    return node->constructor->name;
  return {};
}

std::string calleeOf(const ast::Expr *expr) {
  if (expr->origin == Origin::Range)
    return "a range";
  const auto *apply = dyn_cast<ast::ApplyExpr>(expr);
  const Name name = nameOf(apply ? apply->head : expr);
  return name.empty() || name.ends_with("#") ? "this term" : "`" + name.str() + "`";
}

namespace {

class Outliner {
public:
  void expr(const ast::Expr *node, bool isArgument) {
    const bool isCompound =
        isa<ast::ApplyExpr, ast::FunctionExpr, ast::CaseExpr, ast::LetExpr, ast::AnnotatedExpr>(
            node);
    if (isCompound && isFull()) {
      out << "...";
      return;
    }
    out << (isCompound && isArgument ? "(" : "");
    bareExpr(node);
    out << (isCompound && isArgument ? ")" : "");
  }

  std::string text;

private:
  bool isFull() const { return text.size() > 48; }

  /// Prints `separator` and then the item, for as many as fit.
  template <typename Items, typename Print>
  void each(const Items &items, llvm::StringRef first, llvm::StringRef separator, Print print) {
    for (const auto &item : items) {
      out << std::exchange(first, separator);
      if (isFull()) {
        out << "...";
        return;
      }
      print(item);
    }
  }

  void name(Name name) {
    const bool isOperator = llvm::isPunct(name.front()) && name.front() != '_';
    out << (isOperator ? "(" : "") << name << (isOperator ? ")" : "");
  }

  void literal(const Literal &value) {
    auto character = [&](int64_t code) { out << (code >= ' ' && code <= '~' ? char(code) : '?'); };
    switch (value.kind) {
    case Literal::Kind::Int:
      out << value.integer;
      break;
    case Literal::Kind::Double:
      out << llvm::format("%g", value.real);
      break;
    case Literal::Kind::Char:
      out << '\'';
      character(value.integer);
      out << '\'';
      break;
    case Literal::Kind::String:
      out << '"';
      each(value.text, "", "", character);
      out << '"';
      break;
    }
  }

  void pattern(const ast::Pattern *node) {
    if (const auto *bind = dyn_cast<ast::BindPattern>(node)) {
      name(bind->local->name);
    } else if (const auto *con = dyn_cast<ast::ConPattern>(node)) {
      out << (con->fields.empty() ? "" : "(");
      name(con->constructor->name);
      each(con->fields, " ", " ", [&](const ast::Pattern *field) { pattern(field); });
      out << (con->fields.empty() ? "" : ")");
    } else if (const auto *constant = dyn_cast<ast::LiteralPattern>(node)) {
      literal(constant->literal);
    } else if (const auto *strict = dyn_cast<ast::StrictPattern>(node)) {
      pattern(strict->inner);
    } else if (const auto *lazy = dyn_cast<ast::LazyPattern>(node)) {
      pattern(lazy->inner);
    } else if (const auto *typed = dyn_cast<ast::TypedPattern>(node)) {
      pattern(typed->inner);
    } else {
      out << '_';
    }
  }

  void clauses(llvm::ArrayRef<ast::Clause> all) {
    each(all, " ", "; ", [&](const ast::Clause &clause) {
      each(clause.patterns, "", " ", [&](const ast::Pattern *part) { pattern(part); });
      out << " -> ";
      expr(clause.body, false);
    });
  }

  void application(const ast::ApplyExpr &node) {
    expr(node.head, true);
    each(node.arguments, " ", " ", [&](const ast::Argument &argument) {
      if (argument.value)
        expr(argument.value, true);
      else
        out << "@...";
    });
  }

  void let(const ast::LetExpr &node) {
    each(node.bindings, "let ", "; ", [&](const ast::Binding &binding) {
      pattern(binding.pattern);
      out << " = ";
      expr(binding.value, false);
    });
    out << " in ";
    expr(node.body, false);
  }

  void bareExpr(const ast::Expr *node) {
    switch (node->form) {
    case ast::Expr::Form::Local:
    case ast::Expr::Form::Global:
    case ast::Expr::Form::Con:
      name(nameOf(node));
      break;
    case ast::Expr::Form::Literal:
      literal(cast<ast::LiteralExpr>(node)->literal);
      break;
    case ast::Expr::Form::List:
      out << '[';
      each(cast<ast::ListExpr>(node)->items, "", ", ",
           [&](const ast::Expr *item) { expr(item, false); });
      out << ']';
      break;
    case ast::Expr::Form::Apply:
      application(*cast<ast::ApplyExpr>(node));
      break;
    case ast::Expr::Form::Function:
      out << '\\';
      clauses(cast<ast::FunctionExpr>(node)->clauses);
      break;
    case ast::Expr::Form::Case:
      out << "case ";
      expr(cast<ast::CaseExpr>(node)->scrutinee, false);
      out << " of";
      clauses(cast<ast::CaseExpr>(node)->clauses);
      break;
    case ast::Expr::Form::Let:
      let(*cast<ast::LetExpr>(node));
      break;
    case ast::Expr::Form::Guarded:
      out << "| ...";
      break;
    case ast::Expr::Form::Annotated:
      expr(cast<ast::AnnotatedExpr>(node)->value, false);
      out << " :: ...";
      break;
    case ast::Expr::Form::Hole:
    case ast::Expr::Form::Invalid:
      out << '_';
      break;
    }
  }

  llvm::raw_string_ostream out{text};
};

} // namespace

std::string outline(const ast::Expr *expr) {
  Outliner outliner;
  outliner.expr(expr, /*isArgument=*/false);
  return outliner.text;
}

} // namespace hrc::elab
