// What the command line can say about a compilation, whichever command it is for.
#pragma once

#include "elab/Elaborator.h"
#include <string>
#include <vector>

namespace hrc::driver {

enum ExitStatus : uint8_t {
  Success = 0,
  UserError = 1, // in the program, or a file that cannot be read or written
  WrongUsage = 2,
  InternalError = 70,
};

enum class Warnings : uint8_t { Show, Hide, AreErrors };

struct Settings {
  /// The rules apply to the named file alone; its imports always get the full ones.
  elab::Options search;
  std::vector<std::string> includes;

  unsigned optLevel = 2;
  bool wholeLlvmPipeline = false;
  std::vector<std::string> libraries, libraryFolders;
  uint64_t normalizeLimit = 10'000'000;

  Warnings warnings = Warnings::Show;
  bool warnsOfIncompleteMatches = false; // also in Haskell files
  bool useColor = false, useJson = false;

  bool timePasses = false, verifyCore = false;
  std::vector<std::string> printAfter, skippedPasses;
};

} // namespace hrc::driver
