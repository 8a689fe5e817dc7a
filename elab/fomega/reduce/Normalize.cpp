// Reads a value back as text: the second half of normalisation by evaluation. A closure is applied
// to a fresh variable, and a stuck match is printed with each branch normalised under fresh
// variables for its pattern.
//
// Unfolding a recursive function under its own stuck match would never end, so there its call is
// printed: `\ n -> case n of { Z -> Z; S m -> S (S (double m)) }`. So is a stuck call into the
// library, whose code means little to the user. Dictionaries are left out, as in the source.
#include "elab/fomega/reduce/Normalize.h"

#include "elab/fomega/Classes.h"
#include "elab/fomega/reduce/Arithmetic.h"
#include "elab/fomega/reduce/Reducer.h"
#include "elab/fomega/text/Text.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

using llvm::cast;
using llvm::dyn_cast;

namespace hrc::reduce {
namespace {

/// Where a term stands, from the place that needs the fewest parentheses to the one with most.
enum class Place : uint8_t { Open, Operand, Argument };

struct Parentheses {
  Parentheses(std::string &text, bool needed) : text(text), needed(needed) {
    text += needed ? "(" : "";
  }
  ~Parentheses() { text += needed ? ")" : ""; }
  std::string &text;
  bool needed;
};

class ReadBack {
public:
  ReadBack(Reducer &reducer, llvm::StringSet<> taken) : reducer(reducer), taken(std::move(taken)) {}

  std::string text;
  llvm::StringSet<> globalNames, binderNames; // that `text` has

  void print(Thunk *thunk, Place place) { print(reducer.force(thunk), place); }

private:
  /// The names of the binders that are printed during its life are free again afterwards.
  struct Block {
    explicit Block(ReadBack &owner) : owner(owner), binderCount(owner.binders.size()) {}
    ~Block() {
      while (owner.binders.size() > binderCount)
        owner.taken.erase(owner.binders.pop_back_val());
    }
    ReadBack &owner;
    size_t binderCount;
  };

  /// A named function whose stuck match is being printed.
  struct Unfolding {
    std::string name;
    bool recurred = false;
  };

  std::string freshName(Name hint) {
    Name stem = hint.ends_with("#") ? hint.drop_back().rtrim("0123456789") : hint;
    if (stem.empty() || unicode::isOperatorName(stem))
      stem = "x";
    std::string name = stem.str();
    for (unsigned number = 1; !taken.insert(name).second; ++number) {
      reducer.step();
      name = stem.str() + std::to_string(number);
    }
    binderNames.insert(name);
    return binders.emplace_back(name);
  }

  Thunk *printBinder(const fw::Local *local) {
    std::string name = freshName(local->name);
    text += name;
    return reducer.variable(name);
  }

  void print(const Value *value, Place place) {
    auto level = reducer.descend();
    if (value->form == Value::Form::Closure)
      printLambda(value, place, /*unfolds=*/false);
    else if (value->form == Value::Form::Stuck)
      printStuck(value, place);
    else
      printApplied(Call(value->call ? value->call : value), place);
  }

  static const fw::Local *parameterOf(const Value *closure) {
    return cast<fw::LambdaTerm>(closure->term)->local;
  }

  Thunk *unknownDictionary() {
    Thunk *dictionary = reducer.variable("_");
    dictionary->isDictionary = true;
    return dictionary;
  }

  const Value *withDictionaries(const Value *value) {
    while (value->form == Value::Form::Closure && fw::isConstraint(parameterOf(value)->type))
      value = reducer.apply(value, unknownDictionary());
    return value;
  }

  void printLambda(const Value *value, Place place, bool unfolds) {
    value = withDictionaries(value);
    if (value->form != Value::Form::Closure)
      return unfolds && value->form == Value::Form::Stuck ? printMatch(value, place)
                                                          : print(value, place);
    Parentheses parentheses(text, place != Place::Open);
    Block block(*this);
    text += '\\';
    while (value->form == Value::Form::Closure) {
      text += ' ';
      value = withDictionaries(reducer.apply(value, printBinder(parameterOf(value))));
    }
    text += " -> ";
    if (unfolds && value->form == Value::Form::Stuck)
      printMatch(value, Place::Open);
    else
      print(value, Place::Open);
  }

  // ----- Applications and data -----

  void printLiteral(const Literal &literal, Place place) {
    std::string shown = literal.digits.empty() ? fw::showLiteral(literal) : literal.digits.str();
    Parentheses parentheses(text, place != Place::Open && shown.starts_with("-"));
    text += shown;
  }

  std::string nameOf(const Value *head) {
    if (head->form == Value::Form::Local) {
      Unfolding &unfolding = unfoldings.find(head)->second;
      unfolding.recurred = true;
      return unfolding.name;
    }
    if (head->global)
      globalNames.insert(head->global->name);
    if (!head->constructor)
      return (head->global ? head->global->name : head->name).str();
    return nameOf(*head->constructor);
  }

  static bool isTuple(const fw::Constructor &constructor) {
    return constructor.owner->module->name == wired::Module &&
           llvm::is_contained(wired::Tuples, constructor.name);
  }

  static std::string nameOf(const fw::Constructor &constructor) {
    if (isTuple(constructor))
      return "(" + std::string(std::max(constructor.arity, 1U) - 1, ',') + ")";
    if (constructor.owner->module->name == wired::Module && constructor.owner->name == wired::List)
      return constructor.arity == 0 ? "[]" : ":";
    return constructor.name.str();
  }

  template <typename Items, typename PrintItem>
  void printSeparated(const Items &items, const char *separator, PrintItem printItem) {
    llvm::interleave(items, printItem, [&] { text += separator; });
  }

  /// Serves terms and patterns alike.
  template <typename Items, typename PrintItem>
  void printCall(const std::string &name, const Items &items, Place place, PrintItem printItem) {
    if (name.starts_with("(,") && items.size() + 1 == name.size()) {
      Parentheses parentheses(text, true);
      printSeparated(items, ", ", [&](auto item) { printItem(item, Place::Open); });
    } else if (unicode::isOperatorName(name) && items.size() == 2) {
      Parentheses parentheses(text, place != Place::Open);
      printItem(items[0], Place::Operand);
      text += " " + name + " ";
      printItem(items[1], Place::Operand);
    } else {
      Parentheses parentheses(text, place == Place::Argument && !items.empty());
      text += unicode::isOperatorName(name) ? "(" + name + ")" : name;
      for (auto item : items) {
        text += ' ';
        printItem(item, Place::Argument);
      }
    }
  }

  bool isCell(const Call &call) const {
    return reducer.isWired(call.head, wired::Cons) && call.arguments.size() == 2;
  }

  /// Whether it is what a literal stands for, at a type that is not known. That is its first
  /// argument.
  static bool isOverloadedLiteral(const Call &call) {
    const fw::Global *global = call.head->global;
    return global && global->module->isLibrary && global->role == Role::Method &&
           llvm::is_contained({"fromInt", "fromDecimal"}, global->name) && !call.arguments.empty();
  }

  void printApplied(Call call, Place place) {
    llvm::erase_if(call.arguments, [](const Thunk *argument) { return argument->isDictionary; });
    if (isOverloadedLiteral(call))
      print(call.arguments.front(), place);
    else if (call.head->form == Value::Form::Literal)
      printLiteral(call.head->literal, place);
    else if (isCell(call))
      printList(call, place);
    else
      printCall(nameOf(call.head), call.arguments, place,
                [&](Thunk *argument, Place inner) { print(argument, inner); });
  }

  void printList(Call cell, Place place) {
    std::vector<const Value *> items;
    const Value *rest = nullptr;
    for (; isCell(cell); cell = Call(rest)) {
      reducer.step();
      items.push_back(reducer.force(cell.arguments[0]));
      rest = reducer.force(cell.arguments[1]);
    }
    std::vector<char32_t> characters;
    for (const Value *item : items)
      if (item->form == Value::Form::Literal && item->literal.kind == Literal::Kind::Char)
        characters.push_back(item->literal.integer);

    if (!reducer.isWired(cell.head, wired::Nil)) {
      Parentheses parentheses(text, place != Place::Open);
      items.push_back(rest);
      printSeparated(items, " : ", [&](const Value *item) { print(item, Place::Operand); });
    } else if (characters.size() == items.size()) {
      printLiteral({.kind = Literal::Kind::String, .text = characters}, place);
    } else {
      text += '[';
      printSeparated(items, ", ", [&](const Value *item) { print(item, Place::Open); });
      text += ']';
    }
  }

  // ----- Stuck matches -----

  void printStuck(const Value *stuck, Place place) {
    if (!stuck->call)
      return printMatch(stuck, place);
    Call call(stuck->call);
    const fw::Global *global = call.head->global;
    if ((global && (global->module->isLibrary || global->role == Role::Method)) ||
        unfoldings.contains(call.head))
      return printApplied(call, place);

    size_t start = text.size();
    unfoldings[call.head] = {};
    printMatch(stuck, place);
    // A local function has no name outside, so if it recurred its definition must come along.
    if (unfoldings[call.head].recurred) {
      text.resize(start);
      Parentheses parentheses(text, place != Place::Open);
      Block block(*this);
      std::string name = freshName(call.head->name);
      unfoldings[call.head].name = name;
      text += "let " + name + " = ";
      const Value *definition = reducer.force(call.head->thunk);
      if (definition->form == Value::Form::Closure)
        printLambda(definition, Place::Open, /*unfolds=*/true);
      else
        printMatch(definition, Place::Open);
      text += " in ";
      printApplied(call, Place::Open);
    }
    unfoldings.erase(call.head);
  }

  static bool isVariable(const fw::Pattern *pattern) {
    const auto *bound = dyn_cast<fw::BindPattern>(pattern);
    return bound ? !bound->inner : llvm::isa<fw::WildcardPattern>(pattern);
  }

  void printMatch(const Value *stuck, Place place) {
    Parentheses parentheses(text, place != Place::Open);
    const auto *match = dyn_cast<fw::MatchTerm>(stuck->term);
    if (!match) {
      text += "case () of { _";
      printRightSide(stuck->term, stuck->scope, stuck);
      text += " }";
      return;
    }
    if (match->origin == Origin::If && match->clauses.size() == 2)
      return printIf(*match, stuck);

    // A column that no clause looks into is not printed: its variables stand for the scrutinee.
    llvm::ArrayRef<fw::Clause> clauses = match->clauses.drop_front(stuck->clause);
    std::vector<size_t> shown, hidden;
    for (size_t column = 0; column < match->scrutinees.size(); ++column) {
      auto binds = [&](const fw::Clause &clause) { return isVariable(clause.patterns[column]); };
      (llvm::all_of(clauses, binds) ? hidden : shown).push_back(column);
    }
    auto subject = [&](size_t at) { return reducer.delay(match->scrutinees[at], stuck->scope); };
    auto printColumns = [&](auto printColumn) {
      text += shown.size() == 1 ? "" : "(";
      printSeparated(shown, ", ", printColumn);
      text += shown.size() == 1 ? "" : ")";
    };

    text += "case ";
    printColumns([&](size_t column) { print(subject(column), Place::Open); });
    text += " of { ";
    printSeparated(clauses, "; ", [&](const fw::Clause &clause) {
      Block block(*this);
      const ValueScope *scope = stuck->scope;
      for (size_t column : hidden)
        if (const auto *bound = dyn_cast<fw::BindPattern>(clause.patterns[column]))
          scope = reducer.bind(scope, bound->local, subject(column));
      printColumns([&](size_t at) { printPattern(clause.patterns[at], scope, Place::Open); });
      printRightSide(clause.body, scope, stuck);
    });
    text += " }";
  }

  void printIf(const fw::MatchTerm &match, const Value *stuck) {
    text += "if ";
    print(reducer.evaluate(match.scrutinees[0], stuck->scope), Place::Open);
    text += " then ";
    print(reducer.evaluate(match.clauses[0].body, stuck->scope, stuck->arguments), Place::Open);
    text += " else ";
    print(reducer.evaluate(match.clauses[1].body, stuck->scope, stuck->arguments), Place::Open);
  }

  void printRightSide(const fw::Term *body, const ValueScope *scope, const Value *stuck) {
    auto printBody = [&](const fw::Term *term, const ValueScope *inner) {
      text += " -> ";
      print(reducer.evaluate(term, inner, stuck->arguments), Place::Open);
    };
    reducer.enterLets(body, scope);
    const auto *guarded = dyn_cast<fw::GuardedTerm>(body);
    if (!guarded)
      return printBody(body, scope);
    for (const auto &alternative : guarded->alternatives) {
      Block block(*this);
      printBody(alternative.body, printGuards(alternative.guards, scope));
    }
  }

  const ValueScope *printGuards(llvm::ArrayRef<fw::Guard> guards, const ValueScope *scope) {
    bool isFirst = true;
    for (const fw::Guard &guard : guards) {
      if (!guard.value) {
        scope = reducer.bind(scope, guard.bindings);
        continue;
      }
      text += std::exchange(isFirst, false) ? " | " : ", ";
      Thunk *value = reducer.delay(guard.value, scope);
      if (guard.pattern) {
        printPattern(guard.pattern, scope, Place::Open);
        text += " <- ";
      }
      print(value, Place::Open);
    }
    text += isFirst ? " | True" : "";
    return scope;
  }

  void bindDictionaries(const fw::Pattern *pattern, const ValueScope *&scope) {
    if (const auto *bound = dyn_cast<fw::BindPattern>(pattern))
      scope = reducer.bind(scope, bound->local, unknownDictionary());
    for (const fw::Pattern *part : fw::partsOf(pattern))
      bindDictionaries(part, scope);
  }

  /// Those that are not dictionaries, which it adds to `scope`.
  std::vector<const fw::Pattern *> writtenFields(const fw::ConPattern &pattern,
                                                 const ValueScope *&scope) {
    std::vector<const fw::Pattern *> written;
    for (auto [field, isContext] :
         llvm::zip(pattern.fields, fw::dictionaryFields(*pattern.constructor))) {
      if (isContext)
        bindDictionaries(field, scope);
      else
        written.push_back(field);
    }
    return written;
  }

  /// Adds a fresh variable to `scope` for each one in the pattern.
  void printPattern(const fw::Pattern *pattern, const ValueScope *&scope, Place place) {
    switch (pattern->form) {
    case fw::Pattern::Form::Wildcard:
      text += '_';
      return;
    case fw::Pattern::Form::Bind: {
      const auto *bound = cast<fw::BindPattern>(pattern);
      scope = reducer.bind(scope, bound->local, printBinder(bound->local));
      if (!bound->inner)
        return;
      text += '@';
      return printPattern(bound->inner, scope, Place::Argument);
    }
    case fw::Pattern::Form::Con: {
      const auto *con = cast<fw::ConPattern>(pattern);
      return printCall(
          nameOf(*con->constructor), writtenFields(*con, scope), place,
          [&](const fw::Pattern *field, Place inner) { printPattern(field, scope, inner); });
    }
    case fw::Pattern::Form::Literal:
      return printLiteral(plain(cast<fw::LiteralPattern>(pattern)->literal), place);
    case fw::Pattern::Form::Strict:
      text += '!';
      return printPattern(cast<fw::StrictPattern>(pattern)->inner, scope, Place::Argument);
    case fw::Pattern::Form::Lazy:
      text += '~';
      return printPattern(cast<fw::LazyPattern>(pattern)->inner, scope, Place::Argument);
    }
  }

  Reducer &reducer;
  llvm::StringSet<> taken;
  llvm::SmallVector<std::string> binders;
  llvm::DenseMap<const Value *, Unfolding> unfoldings;
};

} // namespace

llvm::Expected<std::string> normalForm(fw::Program &program, const fw::Global &global,
                                       const Options &options) try {
  Reducer reducer(program, options);
  ReadBack first(reducer, {});
  first.print(reducer.thunkOf(global), Place::Open);
  auto isBinder = [&](Name name) { return first.binderNames.contains(name); };
  if (llvm::none_of(first.globalNames.keys(), isBinder))
    return std::move(first.text);
  // Only now is it known which top-level names a binder must not capture.
  ReadBack second(reducer, first.globalNames);
  second.print(reducer.thunkOf(global), Place::Open);
  return std::move(second.text);
} catch (const GaveUp &failure) {
  return llvm::createStringError(failure.reason);
}

} // namespace hrc::reduce
