// Shows the elaborator's types in messages: on one line, in the user's names and synonyms, and cut
// short when large. An unknown shows as `?a`.
#pragma once

#include "elab/declare/Environment.h"
#include "elab/types/Store.h"
#include "llvm/ADT/StringMap.h"
#include <string>

namespace hrc::elab {

/// Within one printer, different variables get different names, and each keeps its name.
class TypePrinter {
public:
  TypePrinter(Store &store, const Environment &environment)
      : store(store), environment(environment) {}

  std::string show(const Type *type);
  /// Also qualifies a name that means one declaration in the first type and another in the second.
  std::pair<std::string, std::string> showBoth(const Type *first, const Type *second);
  /// As it is declared: without its quantifiers.
  std::string showInstance(const InstanceInfo &instance);
  /// The name of an eigenvariable or an unknown, solved or not.
  std::string nameOf(const Type *variable);

private:
  /// What a type may be without parentheses.
  enum class Place : uint8_t { Anything, Application, Atom };

  void print(const Type *type, Place place);
  void printContext(const Type *type);
  void printBinders(const Type *type);
  void printApplication(const Type *type, Place place);
  bool printSugar(const Con &con, const TypeList &arguments, Place place);
  void printName(const Con &con);
  std::string unusedName(const std::string &base);

  Store &store;
  const Environment &environment;
  std::string text;
  std::vector<std::string> boundNames; // innermost last
  llvm::DenseMap<const Type *, std::string> variableNames;
  llvm::StringMap<unsigned> nameUses;
  /// Null for a name that more than one declaration has.
  llvm::StringMap<const Con *> declarations;
};

} // namespace hrc::elab
