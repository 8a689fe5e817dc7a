#include "elab/report/TypePrinter.h"
#include "elab/declare/Kinds.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static constexpr size_t MaxLength = 400;
static constexpr uint64_t PrintingSteps = 20'000;

std::string TypePrinter::show(const Type *type) {
  const Store::Aside aside(store, PrintingSteps);
  print(type, Place::Anything);
  return std::exchange(text, {});
}

std::pair<std::string, std::string> TypePrinter::showBoth(const Type *first, const Type *second) {
  show(first);
  show(second);
  std::string shown = show(first);
  return {shown, show(second)};
}

std::string TypePrinter::showInstance(const InstanceInfo &instance) {
  const Type *type = instance.type;
  for (; isForall(type); type = cast<Binder>(type)->body)
    boundNames.push_back(unusedName(cast<Binder>(type)->name.str()));
  std::string shown = show(type);
  boundNames.clear();
  return shown;
}

std::string TypePrinter::unusedName(const std::string &base) {
  std::string name = base;
  for (unsigned suffix = std::max(nameUses.lookup(base), 1U);
       nameUses.contains(name) || llvm::is_contained(boundNames, name); ++suffix)
    name = base + std::to_string(suffix);
  return name;
}

std::string TypePrinter::nameOf(const Type *variable) {
  std::string &name = variableNames[variable];
  if (name.empty()) {
    const auto *unknown = dyn_cast<Unknown>(variable);
    const std::string base =
        unknown ? "?" + unknown->name.str() : cast<Eigen>(variable)->name.str();
    name = unusedName(base);
    nameUses.try_emplace(name, 0);
    ++nameUses[base];
  }
  return name;
}

void TypePrinter::print(const Type *type, Place place) {
  if (text.size() > MaxLength || !store.step()) {
    text += "...";
    return;
  }
  type = store.reduceFolded(type);
  if (isLambda(type) && type->hasUnknown)
    type = store.resolve(type);
  if (!isa<Arrow, Binder>(type)) {
    printApplication(type, place);
    return;
  }
  text += place == Place::Anything ? "" : "(";
  if (isContext(type)) {
    printContext(type);
  } else if (const auto *arrow = dyn_cast<Arrow>(type)) {
    print(arrow->from, Place::Application);
    text += " -> ";
    print(arrow->to, Place::Anything);
  } else {
    printBinders(type);
  }
  text += place == Place::Anything ? "" : ")";
}

void TypePrinter::printContext(const Type *type) {
  TypeList constraints;
  for (; isContext(type); type = cast<Arrow>(type)->to)
    constraints.push_back(cast<Arrow>(type)->from);
  text += constraints.size() > 1 ? "(" : "";
  llvm::interleave(
      constraints, [&](const Type *each) { print(each, Place::Anything); }, [&] { text += ", "; });
  text += constraints.size() > 1 ? ") => " : " => ";
  print(type, Place::Anything);
}

void TypePrinter::printBinders(const Type *type) {
  const Type::Form form = type->form;
  const size_t outer = boundNames.size();
  text += isForall(type) ? "forall" : "\\";
  for (; type->form == form && text.size() <= MaxLength; type = cast<Binder>(type)->body) {
    const auto *binder = cast<Binder>(type);
    const std::string name = unusedName(binder->name.str());
    boundNames.push_back(name);
    text += " " + name;
  }
  text += " . ";
  print(type, Place::Anything);
  boundNames.resize(outer);
}

static bool isOperator(Name name) { return llvm::isPunct(name.front()) && name.front() != '_'; }

void TypePrinter::printApplication(const Type *type, Place place) {
  const Type *head = type->head();
  const TypeList arguments = argumentsOf(type);
  const auto *con = dyn_cast<Con>(head);
  if (con && printSugar(*con, arguments, place))
    return;

  const bool isEnclosed = place == Place::Atom && !arguments.empty();
  text += isEnclosed ? "(" : "";
  if (con) {
    text += isOperator(con->decl->name) ? "(" : "";
    printName(*con);
    text += isOperator(con->decl->name) ? ")" : "";
  } else if (const auto *bound = dyn_cast<Bound>(head)) {
    text += bound->index < boundNames.size() ? boundNames.rbegin()[bound->index] : "_";
  } else if (isa<Eigen, Unknown>(head)) {
    text += nameOf(head);
  } else {
    print(head, Place::Atom);
  }
  for (const Type *argument : arguments) {
    text += ' ';
    print(argument, Place::Atom);
  }
  text += isEnclosed ? ")" : "";
}

/// Lists, tuples, `IO` and infix operators.
bool TypePrinter::printSugar(const Con &con, const TypeList &arguments, Place place) {
  const Environment::Wired &wired = environment.wired;
  const Name name = con.decl->name;
  const size_t count = arguments.size();
  auto printAll = [&](const char *open, const std::string &separator, const char *close,
                      llvm::ArrayRef<const Type *> parts, Place inner) {
    text += open;
    llvm::interleave(
        parts, [&](const Type *part) { print(part, inner); }, [&] { text += separator; });
    text += close;
    return true;
  };
  const bool isWired = wired.unit && con.decl->module == wired.unit->decl->module;
  const bool isAtom = place == Place::Atom;
  if (&con == wired.list && count == 1)
    return printAll("[", "", "]", arguments, Place::Anything);
  if ((isWired && count < std::size(wired::Tuples) && name == wired::Tuples[count]) ||
      (name == "," && count == 2))
    return printAll("(", ", ", ")", arguments, Place::Anything);
  if (&con == wired.st && count == 2 && store.reduce(arguments[0]) == wired.realWorld)
    return printAll(isAtom ? "(IO " : "IO ", "", isAtom ? ")" : "", arguments[1], Place::Atom);
  if (!isOperator(name) || count != 2)
    return false;
  const bool isBare = place == Place::Anything;
  return printAll(isBare ? "" : "(", " " + name.str() + " ", isBare ? "" : ")", arguments,
                  Place::Application);
}

void TypePrinter::printName(const Con &con) {
  const Con *&meaning = declarations.try_emplace(con.decl->name, &con).first->second;
  if (meaning != &con) {
    meaning = nullptr;
    const Name module = con.decl->module->name;
    text += (module == wired::Module ? "Prelude" : module.str()) + ".";
  }
  text += con.decl->name;
}

} // namespace hrc::elab
