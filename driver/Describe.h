// Declarations in the words of the source language, for the prompt and the editor.
#pragma once

#include "driver/Compilation.h"
#include "frontend/source/Unicode.h"

namespace hrc::driver {

/// An operator in parentheses, and any other name as it is.
std::string asPrefix(Name name);
/// Whether the compiler made the name up, so that no source text can write it.
inline bool isGenerated(Name name) { return name.ends_with("#") && !unicode::isOperatorName(name); }

/// A class's kind ends in `Constraint`.
std::string showKindOf(const fw::TypeDecl &decl);
/// The type of a value, a constructor or a pattern synonym. Empty if an error left it without one.
std::string showTypeOf(const Compilation &compilation, const Entity &entity);
/// `instance Eq a => Eq [a]`
std::string showInstance(const fw::Global &dictionary);
/// With its superclasses, its dependencies and the signatures of some of its methods.
std::string showClass(const Compilation &compilation, const ast::Class &owner,
                      llvm::function_ref<bool(const ast::Value &)> isShown);

/// The arguments of the class in the head of an instance.
llvm::SmallVector<const fw::Type *> instanceHead(const fw::Global &dictionary);

} // namespace hrc::driver
