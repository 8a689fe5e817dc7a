// Handlers, and unwinding to them.
//
// A handler is a frame of hrTry on the native stack that remembers the root stack pointer. Nothing
// between it and a failure has to be undone, except for the thunks that were running: blackholing
// has freed their captures, so they cannot start again. Each becomes an alias of one new thunk that
// raises the same failure. They are found on the root stack.
//
// For that a failure needs the program's two pointers. A program that has a handler stores them in
// hrRegisters before each call that may fail; any other has no handler, and pays nothing.
#include "runtime/Exceptions.h"

#include "runtime/Api.h"
#include "runtime/Services.h"
#include "runtime/Text.h"
#include "runtime/gc/Heap.h"

#include <cerrno>
#include <cinttypes>
#include <csetjmp>
#include <cstdarg>
#include <cstdio>
#include <initializer_list>
#include <utility>

namespace hrc::runtime {
namespace {

constexpr size_t LongestMessage = 8 * Kilobyte;

struct Handler {
  Handler *outer;
  Word *sp;
  std::jmp_buf resume;
};

Handler *innermost;
/// What the last unwinding brought.
Cause caught;
Word caughtPayload;

/// Allocates from the published heap pointer. Eden has room beyond the nursery's limit.
Word allocate(std::initializer_list<Word> words, Word tag) {
  const Word object = addressOf(hrRegisters.hp) + tag;
  hrRegisters.hp = std::ranges::copy(words, hrRegisters.hp).out;
  return object;
}

Word cons(Word head, Word tail) {
  return allocate({program->consHeader, head, tail}, FirstObjectTag);
}

Word stringOf(const char *bytes, size_t size) {
  Word string = program->nil;
  for (Word *tail = &string; size != 0; tail = hrRegisters.hp - 1) {
    const Decoded next = decode(bytes, size);
    *tail = cons(immediate(Mark::Char, next.character), program->nil);
    bytes += next.size;
    size -= next.size;
  }
  return string;
}

Word stringOf(const char *text) { return stringOf(text, std::strlen(text)); }

/// A text buffer with what stringOf made.
int64_t textOf(Word string) {
  const int64_t text = hrTextNew();
  for (; string != program->nil; string = objectOf(string)[2])
    hrTextAppend(text, payloadOf(objectOf(string)[1]));
  return text;
}

Word listOf(std::initializer_list<Word> items) {
  Word list = program->nil;
  for (const Word *item = items.end(); item != items.begin();)
    list = cons(*--item, list);
  return list;
}

bool isRunningThunk(Word root) {
  return tagOf(root) == UpdateTag && *objectOf(root) == reinterpret_cast<Word>(&hrBlackhole);
}

[[noreturn]] void unwind(Cause cause, Word payload) {
  const Word again = allocate(
      {reinterpret_cast<Word>(&hrRaiseAgain), payload, static_cast<Word>(cause)}, ThunkTag);
  for (const Word *root = innermost->sp; root < hrRegisters.sp; ++root) {
    if (!isRunningThunk(*root))
      continue;
    Word *thunk = objectOf(*root);
    thunk[0] = reinterpret_cast<Word>(&hrAlias);
    thunk[1] = again;
    remember(thunk + 1);
  }
  caught = cause;
  caughtPayload = payload;
  // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp): no frame on the way has a destructor.
  _longjmp(innermost->resume, 1);
}

[[noreturn]] void raiseMessage(Cause cause, const char *message, size_t size) {
  if (innermost == nullptr)
    endWithMessage(message, size);
  unwind(cause, listOf({stringOf(message, size)}));
}

IoErrorType typeOf(int error) {
  switch (error) {
  case EEXIST:
    return IoErrorType::AlreadyExists;
  case ENOENT:
  case ENXIO:
    return IoErrorType::NoSuchThing;
  case EBUSY:
  case ETXTBSY:
    return IoErrorType::ResourceBusy;
  case ENOSPC:
  case ENOMEM:
  case EMFILE:
  case ENFILE:
  case EMLINK:
  case EAGAIN:
    return IoErrorType::ResourceExhausted;
  case EACCES:
  case EPERM:
  case EROFS:
  case EFBIG:
  case EDQUOT:
    return IoErrorType::PermissionDenied;
  case ENOTEMPTY:
    return IoErrorType::UnsatisfiedConstraints;
  case EINVAL:
  case EBADF:
  case ELOOP:
  case ENAMETOOLONG:
    return IoErrorType::InvalidArgument;
  case EISDIR:
  case ENOTDIR:
    return IoErrorType::InappropriateType;
  case EIO:
    return IoErrorType::HardwareFault;
  case ESPIPE:
  case EXDEV:
    return IoErrorType::UnsupportedOperation;
  case EPIPE:
    return IoErrorType::ResourceVanished;
  default:
    return IoErrorType::OtherError;
  }
}

[[noreturn]] void raiseOnFile(FileAction action, IoErrorType type, int error, const char *reason,
                              const char *description) {
  char message[LongestMessage];
  std::snprintf(message, sizeof message, "%s: cannot %s: %s", action.file, action.verb, reason);
  if (innermost == nullptr)
    fail("%s", message);
  unwind(Cause::InputOutput,
         listOf({stringOf(message), smallInt(static_cast<int64_t>(type)), smallInt(error),
                 stringOf(action.location), stringOf(description), stringOf(action.file)}));
}

} // namespace

void raise(Cause cause, const char *format, ...) {
  char message[LongestMessage];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  raiseMessage(cause, message, std::strlen(message));
}

void raiseSystemError(FileAction action, int error) {
  const char *description = std::strerror(error);
  const char *reason = error == ENOENT ? "does not exist (No such file or directory)" : description;
  raiseOnFile(action, typeOf(error), error, reason, description);
}

void raiseIoError(FileAction action, IoErrorType type, const char *reason,
                  const char *description) {
  raiseOnFile(action, type, 0, reason, description);
}

void forgetHandlers() {
  innermost = nullptr;
  caught = Cause::None;
}

Allocated hrTry(Word *hp, Word *sp, Word action) {
  Handler handler;
  handler.outer = innermost;
  handler.sp = sp;
  innermost = &handler;
  // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp)
  if (_setjmp(handler.resume) != 0) {
    innermost = handler.outer;
    return collectIfDue({hrRegisters.hp, caughtPayload}, sp);
  }
  // A thunk that lies below the handler does not wait for the action's last evaluation.
  *sp = Filler;
  const Allocated result = hrPerform(hp, sp + 1, action);
  innermost = handler.outer;
  return result;
}

int64_t hrCaught() { return static_cast<int64_t>(std::exchange(caught, Cause::None)); }

void hrRaise(Word failure) {
  if (innermost != nullptr)
    unwind(Cause::Library, listOf({failure}));
}

void hrFailAgain(Word payload, int64_t cause) {
  if (innermost != nullptr)
    unwind(static_cast<Cause>(cause), payload);
  const Word first = objectOf(payload)[1];
  if (static_cast<Cause>(cause) == Cause::Library) {
    *hrRegisters.sp = Filler;
    hrPerform(hrRegisters.hp, hrRegisters.sp + 1, objectOf(first)[1]);
  }
  hrFail(textOf(first));
}

void hrFailWith(const char *message, int64_t size) { raiseMessage(Cause::NoMatch, message, size); }

void hrFailDivision(int64_t divisor) {
  const char *message = divisor == 0 ? "divide by zero" : "arithmetic overflow";
  raiseMessage(divisor == 0 ? Cause::ZeroDivisor : Cause::Overflow, message, std::strlen(message));
}

void hrFailIndex(int64_t index, int64_t length) {
  raise(Cause::Index, "index %" PRId64 " is out of range for an array of length %" PRId64, index,
        length);
}

void hrFailLoop() { raise(Cause::Loop, "<<loop>>: a value needs itself"); }

} // namespace hrc::runtime
