// A C function takes and returns what fits a register, and may be an action.
#include "elab/lint/Lint.h"

#include "elab/fomega/kernel/Kernel.h"
#include "elab/fomega/text/Text.h"
#include "frontend/ast/Wired.h"

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {

static constexpr DiagnosticKind UnsupportedType{
    "unsupported-declaration",
    "a foreign function cannot {0} `{1}`\n"
    "It takes `Int`, `Double`, `Char`, `Bool` and newtypes of them, such as `CInt` and `Ptr a`. "
    "It returns one of these or `()`, perhaps in `IO`."};
static constexpr DiagnosticKind SignatureTooLarge{
    "types-too-large", "the type of the foreign function `{0}` is too large to check"};

static bool isWired(Kernel &kernel, const Type *type, StringRef name) {
  return kernel.conversion.unfoldHead(type) == kernel.declarations.wiredType(name);
}

/// A cycle of newtypes stays a newtype.
static const Type *withoutNewtypes(Kernel &kernel, const Type *type) {
  constexpr unsigned MaxWrappers = 100;
  auto fresh = [&](const Type *hidden) { return kernel.declarations.freshVariable(hidden); };
  for (unsigned count = 0; count < MaxWrappers; ++count) {
    Spine spine(kernel.conversion.unfoldHead(type));
    const TypeDecl *decl = spine.head->decl;
    if (!decl || decl->form != TypeDecl::Form::Newtype || decl->constructors.size() != 1)
      break;
    type = kernel.declarations.open(*decl->constructors.front(), spine.arguments, fresh).fields[0];
  }
  return type;
}

static bool isScalar(Kernel &kernel, const Type *type) {
  constexpr StringLiteral Scalars[] = {wired::Int, wired::Double, wired::Char, wired::Bool};
  type = withoutNewtypes(kernel, type);
  return any_of(Scalars, [&](StringRef name) { return isWired(kernel, type, name); });
}

static const Type *withoutIO(Kernel &kernel, const Type *type) {
  Spine action(kernel.conversion.unfoldHead(type));
  bool isIO = isWired(kernel, action.head, wired::ST) &&
              isWired(kernel, action.arguments.front(), wired::RealWorld);
  return isIO ? action.arguments.back() : type;
}

static void checkSignature(Kernel &kernel, const Global &global, Diagnostics &diagnostics) {
  kernel.declarations.checkSignature(global); // only a well-kinded type is safe to unfold
  Telescope type(kernel.conversion, global.type);
  while (type.nextIs(Type::Form::Forall))
    type.instantiate(kernel.program.var(kernel.declarations.freshVariable(type.next())));
  while (type.nextIs(Type::Form::Arrow))
    if (const Type *parameter = type.takeDomain(); !isScalar(kernel, parameter)) {
      diagnostics.report(global.span, UnsupportedType, "take", showType(parameter));
      return;
    }
  const Type *result = withoutIO(kernel, type.remainder());
  if (!isScalar(kernel, result) && !isWired(kernel, result, wired::Tuples[0]))
    diagnostics.report(global.span, UnsupportedType, "return", showType(result));
}

void checkForeignSignatures(Program &program, const Module &module, Diagnostics &diagnostics) {
  Kernel kernel(program);
  for (const Global *global : module.globals) {
    if (global->implementation != Implementation::Foreign)
      continue;
    try {
      kernel.budget.reset();
      checkSignature(kernel, *global, diagnostics);
    } catch (const Refusal &refusal) {
      // An ill-kinded type is for the proof checker to report.
      kernel.kinding.reset();
      if (refusal.verdict == Verdict::TooLarge)
        diagnostics.report(global->span, SignatureTooLarge, global->name);
    }
  }
}

} // namespace hrc::lint
