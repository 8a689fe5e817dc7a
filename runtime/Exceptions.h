// How the runtime's own failures become exceptions.
#pragma once

#include <cstdint>

namespace hrc::runtime {

/// What hrCaught yields. Hrc.Failure.Outcome follows the order. A failure's payload is a list of
/// details, of which the first is its message.
enum class Cause : uint8_t {
  None,
  Library, ///< The one detail is what hrRaise was given.
  Error,
  NoMatch,
  ZeroDivisor,
  Overflow,
  Index,
  Loop,
  InputOutput,
};

/// Follows Hrc.Failure.IOErrorType.
enum class IoErrorType : uint8_t {
  AlreadyExists,
  NoSuchThing,
  ResourceBusy,
  ResourceExhausted,
  EndOfFile,
  IllegalOperation,
  PermissionDenied,
  UserError,
  UnsatisfiedConstraints,
  SystemError,
  ProtocolError,
  OtherError,
  InvalidArgument,
  InappropriateType,
  HardwareFault,
  UnsupportedOperation,
  TimeExpired,
  ResourceVanished,
  Interrupted,
};

/// What the program was doing to which file.
struct FileAction {
  const char *file;
  const char *verb;     ///< For the message of a failure that nobody catches: "open".
  const char *location; ///< For the exception: "openFile".
};

// Each of these unwinds to the innermost handler, or else ends the run with a message. Only code
// for which the program has published its two pointers may call them, and before it collects.

[[noreturn, gnu::format(printf, 2, 3)]] void raise(Cause cause, const char *format, ...);
[[noreturn]] void raiseSystemError(FileAction action, int error);
/// A failure that the runtime finds without asking the system.
[[noreturn]] void raiseIoError(FileAction action, IoErrorType type, const char *reason,
                               const char *description);

/// For the start of a run: the one before may have ended under a handler.
void forgetHandlers();

} // namespace hrc::runtime
