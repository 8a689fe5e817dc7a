// The step from Core to machine code that executables and the JIT share.
#pragma once

#include "codegen/Backend.h"

namespace hrc::codegen {

enum class Destination : uint8_t { Executable, Memory };

/// The symbol of the runtime::ProgramInfo in code for Destination::Memory.
constexpr llvm::StringLiteral ProgramSymbol = "hr-program";

/// The whole program as one object file.
llvm::Expected<std::string> compileForMemory(const core::Program &program, const Options &options);

} // namespace hrc::codegen
