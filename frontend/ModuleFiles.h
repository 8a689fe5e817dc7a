// How the names of modules and the paths of their files correspond, and what a name says about a
// module of the library.
#pragma once

#include "frontend/lex/Pragmas.h"
#include <set>
#include <string>

namespace hrc {

/// `folder/A/B.hr` for the module `A.B`.
std::string fileOfModule(llvm::StringRef folder, llvm::StringRef module,
                         llvm::StringRef extension = ".hr");
/// The name of the module in `file`, which is under `folder`.
std::string moduleOfFile(llvm::StringRef folder, llvm::StringRef file);
/// The modules under a folder, as far as a quick look goes: it may be a whole home folder.
std::set<std::string> modulesIn(llvm::StringRef folder);

bool isLiterate(llvm::StringRef path);
/// That of a file outside the library.
Language languageOfFile(llvm::StringRef path);
Language languageOfLibraryModule(llvm::StringRef name);

/// The Prelude is made of these modules, so they do without it.
bool isBelowPrelude(llvm::StringRef name);
/// Whether no program may import this module of the library by name.
bool isInternal(llvm::StringRef name);
/// `Hr.M` is what a program's `.hr` file gets for `M`, and `Released.M` is `M` as first released.
inline constexpr llvm::StringLiteral HrPrefix = "Hr.", ReleasedPrefix = "Released.";

/// What to say about a module that Haskell programs know and the library lacks, or else nothing.
std::string explainMissingModule(llvm::StringRef name);
/// Whether GHC's module exports this name and the library's does not. It reads a file each time.
bool lacksName(llvm::StringRef library, llvm::StringRef module, llvm::StringRef name);

} // namespace hrc
