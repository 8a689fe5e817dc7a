// The state of one erasure: the Core program so far, and what each Fω declaration became in it.
#pragma once

#include "erase/Erase.h"
#include "erase/Library.h"
#include "erase/classes/Instances.h"
#include "erase/structural/TypeNeeds.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringMap.h"

namespace hrc::erase {

class Erasure {
public:
  Erasure(fw::Program &source, core::Program &target, const Options &options,
          Diagnostics &diagnostics);

  const Options &options;
  Diagnostics &diagnostics;
  core::Builder build;
  Library library;
  Types types;
  TypeNeeds needs;
  Copies copies;
  Dictionaries dictionaries;
  Instances instances;
  /// The data types that the code so far mentions.
  llvm::MapVector<const fw::TypeDecl *, const core::DataType *> dataTypes;
  /// Whether a definition of the library had an error.
  bool hasFailed = false;

  /// The body of a defined global. In the library it is elaborated when it is first asked for.
  const fw::Term *definitionOf(const fw::Global &global);
  /// What a copy of a definition may tell a global about the types that it passes to it.
  TypeList typesFor(const fw::Global &global, TypeArguments arguments, const Knowledge &known);
  /// Those type arguments that the global's code depends on, and `unknown` for the others.
  TypeList typeKeyOf(const fw::Global &global, TypeArguments arguments);
  /// What the copy of a global for a key knows.
  Knowledge knowledgeOf(const fw::Global &global, const Key &key);

  /// The copy of a defined global or postulate that suits these type arguments.
  core::Var *instanceOf(const fw::Global &global, TypeArguments arguments);
  core::Var *codeOf(Handle handle) { return instanceOf(library[handle], {}); }

  const core::DataType *dataTypeOf(const fw::TypeDecl *decl);
  const core::Constructor *constructorOf(const fw::Constructor *constructor) {
    return dataTypeOf(constructor->owner)->constructors[constructor->tag];
  }
  const core::DataType *wiredType(llvm::StringRef name);
  const core::Constructor *tuple(size_t size);
  core::Atom unit() { return core::Atom::nullary(tuple(0)); }
  core::Atom boolean(bool value);

  /// Branches on a Value of type `Bool`.
  core::Expr *ifTrue(core::Atom condition, core::Expr *yes, core::Expr *no);

  /// `FILE:LINE:COL: `, or nothing for an invalid span.
  std::string positionOf(Span span) const;

private:
  core::Field fieldOf(const fw::Constructor *constructor, size_t index, const fw::Type *type);

  llvm::StringMap<const fw::TypeDecl *> wiredTypes;
  llvm::DenseSet<const fw::Global *> elaborated;
  /// Stands for the body of a global that has an error.
  fw::LiteralTerm placeholder;
};

} // namespace hrc::erase
