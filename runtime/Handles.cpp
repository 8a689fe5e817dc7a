// Buffered UTF-8 input and output over POSIX descriptors.
//
// A handle's number is never reused, so one that was closed stays closed. A failed write always
// raises, unless the reader of the standard output has gone: that ends the run quietly.
#include "runtime/Handles.h"

#include "runtime/Api.h"
#include "runtime/Text.h"
#include "runtime/Vector.h"
#include "runtime/gc/Memory.h"

#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <optional>
#include <poll.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>
#include <utility>

namespace hrc::runtime {
namespace {

constexpr size_t BufferSize = 32 * Kilobyte;
constexpr int64_t StandardHandles = 3;

enum class Mode : uint8_t { Read, Write, Append, ReadWrite };
enum class Buffering : uint8_t { None, Lines, Blocks };

struct Handle {
  int descriptor; ///< Negative once closed.
  Mode mode;
  Buffering buffering;
  bool isShared; ///< Somebody else reads on from where the program stops.
  bool isBinary;
  char *name;
  /// Each is allocated at its first use. At most one of the two holds anything.
  char *input, *output;
  size_t inputStart, inputEnd, outputSize;
  /// The identity of a regular file that the program opened; zero for anything else.
  dev_t device;
  ino_t inode;
};

Vector<Handle> handles;
std::atomic<bool> areHandlesMoving; ///< For the handler of Ctrl-C.
Vector<int64_t> openFiles;
/// What to restore at the end, if the program has changed its terminal.
std::optional<termios> terminalAtStart;

FileAction opening(const char *path) { return {path, "open", "openFile"}; }
FileAction reading(const Handle &handle) { return {handle.name, "read", "hGetLine"}; }
FileAction writing(const Handle &handle) { return {handle.name, "write", "hPutStr"}; }

char *allocate(size_t size) { return static_cast<char *>(reallocate(nullptr, size)); }

/// Says whether a failed call should be repeated. Another process may have left the descriptor
/// non-blocking, in which case this waits for it.
bool shouldRetry(int descriptor, short event) {
  endIfInterrupted();
  if (errno != EAGAIN)
    return errno == EINTR;
  pollfd request{.fd = descriptor, .events = event, .revents = 0};
  return poll(&request, 1, -1) >= 0 || errno == EINTR;
}

int drain(Handle &handle) {
  return writeAll(handle.descriptor, handle.output, std::exchange(handle.outputSize, 0));
}

bool hasLostReader(const Handle &handle, int error) {
  return error == EPIPE && &handle == &handles[STDOUT_FILENO];
}

void flush(Handle &handle) {
  const int error = drain(handle);
  if (hasLostReader(handle, error))
    hrExit(0);
  if (error != 0)
    raiseSystemError(writing(handle), error);
}

void releaseBuffers(Handle &handle) {
  probeStack();
  std::free(std::exchange(handle.input, nullptr));
  std::free(std::exchange(handle.output, nullptr));
  handle.inputStart = handle.inputEnd = 0;
}

Handle &openHandle(int64_t number, const char *verb, const char *location) {
  Handle &handle = handles[number];
  if (handle.descriptor < 0)
    raiseIoError({handle.name, verb, location}, IoErrorType::IllegalOperation,
                 "the handle is closed", "handle is closed");
  return handle;
}

/// Makes the descriptor's position that of the program, and not that of the end of a buffer.
void synchronise(Handle &handle) {
  if (handle.inputStart != handle.inputEnd)
    lseek(handle.descriptor, -static_cast<off_t>(handle.inputEnd - handle.inputStart), SEEK_CUR);
  handle.inputStart = handle.inputEnd = 0;
}

/// An open handle with nothing in its buffers, whose file has positions.
Handle &seekableHandle(int64_t number, const char *location) {
  Handle &handle = openHandle(number, "seek", location);
  if (hrIsSeekable(number) == 0)
    raiseIoError({handle.name, "seek", location}, IoErrorType::IllegalOperation,
                 "the handle is not seekable", "handle is not seekable");
  flush(handle);
  synchronise(handle);
  return handle;
}

[[gnu::noinline]] void prepareToWrite(int64_t number) {
  Handle &handle = openHandle(number, "write", "hPutStr");
  if (handle.mode == Mode::Read)
    raiseIoError(writing(handle), IoErrorType::IllegalOperation,
                 "the handle is not open for writing", "handle is not open for writing");
  synchronise(handle);
  if (handle.output == nullptr)
    handle.output = allocate(BufferSize);
  if (handle.outputSize + LongestCharacter > BufferSize)
    flush(handle);
}

/// Reads more input behind what is left of the buffer. Says whether there was any.
bool refill(int64_t number) {
  Handle &handle = openHandle(number, "read", "hGetLine");
  if (handle.mode == Mode::Write || handle.mode == Mode::Append)
    raiseIoError(reading(handle), IoErrorType::IllegalOperation,
                 "the handle is not open for reading", "handle is not open for reading");
  flush(handle);
  // A prompt must be out before the program waits for its answer.
  if (number == STDIN_FILENO)
    flush(handles[STDOUT_FILENO]);
  if (handle.input == nullptr)
    handle.input = allocate(BufferSize);
  handle.inputEnd -= handle.inputStart;
  std::memmove(handle.input, handle.input + std::exchange(handle.inputStart, 0), handle.inputEnd);
  const size_t wanted = handle.isShared ? 1 : BufferSize - handle.inputEnd;
  while (true) {
    const ssize_t count = read(handle.descriptor, handle.input + handle.inputEnd, wanted);
    if (count >= 0) {
      handle.inputEnd += count;
      return count > 0;
    }
    if (!shouldRetry(handle.descriptor, POLLIN))
      raiseSystemError(reading(handle), errno);
  }
}

/// The next character, with a size of 0 at the end of the input.
Decoded peek(int64_t number) {
  const Handle &handle = handles[number];
  const auto available = [&] { return handle.inputEnd - handle.inputStart; };
  if (available() == 0 && !refill(number))
    return {0, 0};
  if (handle.isBinary)
    return {static_cast<uint8_t>(handle.input[handle.inputStart]), 1};
  while (available() < sequenceSize(handle.input[handle.inputStart]) && refill(number)) {
  }
  return decode(handle.input + handle.inputStart, available());
}

int64_t addHandle(int descriptor, Mode mode, const char *name) {
  Handle handle{};
  handle.descriptor = descriptor;
  handle.mode = mode;
  handle.buffering = isatty(descriptor) != 0 ? Buffering::Lines : Buffering::Blocks;
  const size_t size = std::strlen(name) + 1;
  handle.name = allocate(size);
  std::memcpy(handle.name, name, size);
  areHandlesMoving = true;
  handles.push(handle);
  areHandlesMoving = false;
  return static_cast<int64_t>(handles.size) - 1;
}

int openDescriptor(const char *path, Mode mode) {
  constexpr int Flags[] = {O_RDONLY, O_WRONLY | O_CREAT, O_WRONLY | O_CREAT | O_APPEND,
                           O_RDWR | O_CREAT};
  while (true) {
    const int descriptor = open(path, Flags[static_cast<int>(mode)] | O_CLOEXEC | O_NOCTTY, 0666);
    if (descriptor > STDERR_FILENO)
      return descriptor;
    if (descriptor >= 0) {
      // A standard stream is closed, and what is meant for it must not land in this file.
      const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
      close(descriptor);
      if (moved >= 0)
        return moved;
    }
    endIfInterrupted();
    if (errno != EINTR)
      raiseSystemError(opening(path), errno);
  }
}

/// As in Haskell, a file has many readers or one writer. Otherwise writing a file that is still
/// being read lazily would destroy the rest of its contents.
bool isLocked(const struct stat &status, Mode mode) {
  return S_ISREG(status.st_mode) && std::ranges::any_of(openFiles, [&](int64_t number) {
           const Handle &other = handles[number];
           return other.inode == status.st_ino && other.device == status.st_dev &&
                  (mode != Mode::Read || other.mode != Mode::Read);
         });
}

/// Gives a new descriptor a handle, or else closes it and raises.
int64_t adoptFile(int descriptor, Mode mode, const char *path) {
  struct stat status = {};
  int error = fstat(descriptor, &status) != 0 ? errno : 0;
  if (S_ISDIR(status.st_mode))
    error = EISDIR;
  if (isLocked(status, mode)) {
    close(descriptor);
    raiseIoError(opening(path), IoErrorType::ResourceBusy,
                 "resource busy (the program still has the file open)", "file is locked");
  }
  if (S_ISREG(status.st_mode) && mode == Mode::Write && ftruncate(descriptor, 0) != 0)
    error = errno;
  if (error != 0) {
    close(descriptor);
    raiseSystemError(opening(path), error);
  }
  const int64_t number = addHandle(descriptor, mode, path);
  if (S_ISREG(status.st_mode)) {
    handles[number].device = status.st_dev;
    handles[number].inode = status.st_ino;
  }
  openFiles.push(number);
  return number;
}

} // namespace

int writeAll(int descriptor, const char *bytes, size_t size) {
  while (size != 0) {
    const ssize_t count = write(descriptor, bytes, size);
    if (count >= 0) {
      bytes += count;
      size -= count;
    } else if (!shouldRetry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

void openHandles(bool sharesInput) {
  addHandle(STDIN_FILENO, Mode::Read, "<stdin>");
  addHandle(STDOUT_FILENO, Mode::Write, "<stdout>");
  addHandle(STDERR_FILENO, Mode::Write, "<stderr>");
  handles[STDIN_FILENO].isShared = sharesInput;
  handles[STDERR_FILENO].buffering = Buffering::None;
}

void writeBytes(int64_t number, const char *bytes, size_t size) {
  Handle &handle = handles[number];
  const bool endsLine =
      handle.buffering == Buffering::Lines && std::memchr(bytes, '\n', size) != nullptr;
  do {
    prepareToWrite(number);
    const size_t count = std::min(size, BufferSize - handle.outputSize);
    std::memcpy(handle.output + handle.outputSize, bytes, count);
    handle.outputSize += count;
    bytes += count;
    size -= count;
  } while (size != 0);
  if (endsLine || handle.buffering == Buffering::None)
    flush(handle);
}

size_t readBytes(int64_t number, char *bytes, size_t size, bool stopsAtLine) {
  Handle &handle = handles[number];
  if (size == 0 || (handle.inputStart == handle.inputEnd && !refill(number)))
    return 0;
  const char *start = handle.input + handle.inputStart;
  size = std::min(size, handle.inputEnd - handle.inputStart);
  if (const void *newline = stopsAtLine ? std::memchr(start, '\n', size) : nullptr)
    size = static_cast<const char *>(newline) + 1 - start;
  std::memcpy(bytes, start, size);
  handle.inputStart += size;
  return size;
}

void flushHandles() {
  for (Handle &handle : handles)
    if (const int error = drain(handle); error != 0 && !hasLostReader(handle, error))
      raiseSystemError(writing(handle), error);
}

void drainHandles() {
  if (areHandlesMoving)
    return;
  for (Handle &handle : handles)
    drain(handle);
}

void closeHandles() {
  for (Handle &handle : handles) {
    drain(handle);
    if (handle.descriptor > STDERR_FILENO)
      close(handle.descriptor);
    releaseBuffers(handle);
    std::free(handle.name);
  }
  if (const std::optional<termios> settings = std::exchange(terminalAtStart, std::nullopt))
    tcsetattr(STDIN_FILENO, TCSANOW, &*settings);
  // Foreign code may have printed through the C library.
  std::fflush(stdout);
  handles.release();
  openFiles.release();
}

} // namespace hrc::runtime

using namespace hrc::runtime;

int64_t hrOpen(int64_t path, int64_t mode) {
  const char *name = takePath(path, "open", "openFile").file;
  return adoptFile(openDescriptor(name, static_cast<Mode>(mode)), static_cast<Mode>(mode), name);
}

int64_t hrOpenTemporary(int64_t prefix, int64_t suffix) {
  char path[PATH_MAX];
  const size_t start = std::snprintf(path, sizeof path / 2, "%sXXXXXX",
                                     takePath(prefix, "open", "openTempFile").file);
  const size_t used = std::min(start, sizeof path / 2);
  const int end = std::snprintf(path + used, sizeof path - used, "%s",
                                takePath(suffix, "open", "openTempFile").file);
  const int descriptor = mkostemps(path, end, O_CLOEXEC);
  if (descriptor < 0)
    raiseSystemError({path, "open", "openTempFile"}, errno);
  return adoptFile(descriptor, Mode::ReadWrite, path);
}

void hrClose(int64_t handle) {
  Handle &file = handles[handle];
  if (file.descriptor < 0)
    return;
  // The standard descriptors stay open: the runtime reports on one, and under the JIT hrc owns
  // them.
  if (handle < StandardHandles) {
    flush(file);
    releaseBuffers(file);
    file.descriptor = -1;
    return;
  }
  int error = drain(file);
  releaseBuffers(file);
  openFiles.size = std::remove(openFiles.begin(), openFiles.end(), handle) - openFiles.begin();
  // Linux closes the descriptor even when it is interrupted, so this is never repeated.
  if (close(std::exchange(file.descriptor, -1)) != 0 && errno != EINTR)
    error = errno;
  if (error != 0)
    raiseSystemError({file.name, "write", "hClose"}, error);
}

int64_t hrIsClosed(int64_t handle) { return handles[handle].descriptor < 0 ? 1 : 0; }

void hrPutChar(int64_t handle, uint32_t character) {
  Handle &file = handles[handle];
  if (file.outputSize == 0 || file.outputSize + LongestCharacter > BufferSize)
    prepareToWrite(handle);
  if (character < 0x80 || file.isBinary)
    file.output[file.outputSize++] = static_cast<char>(character);
  else
    file.outputSize += encode(character, file.output + file.outputSize);
  if (character == '\n' && file.buffering != Buffering::Blocks)
    flush(file);
}

void hrPutDone(int64_t handle) {
  if (handles[handle].buffering == Buffering::None)
    flush(handles[handle]);
}

void hrFlush(int64_t handle) { flush(openHandle(handle, "flush", "hFlush")); }

int64_t hrGetChar(int64_t handle) {
  const Decoded next = peek(handle);
  handles[handle].inputStart += next.size;
  return next.size != 0 ? int64_t{next.character} : -1;
}

int64_t hrPeekChar(int64_t handle) {
  const Decoded next = peek(handle);
  return next.size != 0 ? int64_t{next.character} : -1;
}

void hrSetBuffering(int64_t handle, int64_t mode) {
  Handle &file = openHandle(handle, "set the buffering", "hSetBuffering");
  flush(file);
  file.buffering = static_cast<Buffering>(mode);
}

int64_t hrGetBuffering(int64_t handle) { return static_cast<int64_t>(handles[handle].buffering); }

int64_t hrHandleName(int64_t handle) { return makeText(handles[handle].name); }

int64_t hrHandleMode(int64_t handle) {
  return static_cast<int64_t>(openHandle(handle, "ask for the mode", "hIsReadable").mode);
}

void hrSetBinary(int64_t handle, int64_t isBinary) {
  openHandle(handle, "set the encoding", "hSetBinaryMode").isBinary = isBinary != 0;
}

int64_t hrIsBinary(int64_t handle) { return handles[handle].isBinary ? 1 : 0; }

int64_t hrIsSeekable(int64_t handle) {
  const Handle &file = openHandle(handle, "seek", "hIsSeekable");
  struct stat status = {};
  return file.mode != Mode::Append && fstat(file.descriptor, &status) == 0 &&
                 S_ISREG(status.st_mode)
             ? 1
             : 0;
}

void hrSeek(int64_t handle, int64_t origin, int64_t offset) {
  static_assert(SEEK_SET == 0 && SEEK_CUR == 1 && SEEK_END == 2);
  const Handle &file = seekableHandle(handle, "hSeek");
  if (lseek(file.descriptor, offset, static_cast<int>(origin)) < 0)
    raiseSystemError({file.name, "seek", "hSeek"}, errno);
}

int64_t hrTell(int64_t handle) {
  return lseek(seekableHandle(handle, "hGetPosn").descriptor, 0, SEEK_CUR);
}

int64_t hrFileSize(int64_t handle) {
  Handle &file = openHandle(handle, "find the size", "hFileSize");
  flush(file);
  struct stat status = {};
  if (fstat(file.descriptor, &status) != 0 || !S_ISREG(status.st_mode))
    raiseIoError({file.name, "find the size", "hFileSize"}, IoErrorType::InappropriateType,
                 "not a regular file", "not a regular file");
  return status.st_size;
}

void hrSetFileSize(int64_t handle, int64_t size) {
  Handle &file = openHandle(handle, "set the size", "hSetFileSize");
  flush(file);
  if (ftruncate(file.descriptor, size) != 0)
    raiseSystemError({file.name, "set the size", "hSetFileSize"}, errno);
}

int64_t hrIsTerminal(int64_t handle) {
  return isatty(openHandle(handle, "ask for the device", "hIsTerminalDevice").descriptor);
}

int64_t hrGetEcho(int64_t handle) {
  termios settings{};
  tcgetattr(openHandle(handle, "ask for the echo", "hGetEcho").descriptor, &settings);
  return (settings.c_lflag & ECHO) != 0 ? 1 : 0;
}

void hrSetEcho(int64_t handle, int64_t echoes) {
  const int descriptor = openHandle(handle, "set the echo", "hSetEcho").descriptor;
  termios settings{};
  if (tcgetattr(descriptor, &settings) != 0)
    return;
  if (handle == STDIN_FILENO && !terminalAtStart)
    terminalAtStart = settings;
  settings.c_lflag = echoes != 0 ? settings.c_lflag | ECHO : settings.c_lflag & ~ECHO;
  tcsetattr(descriptor, TCSANOW, &settings);
}

int64_t hrWaitForInput(int64_t handle, int64_t milliseconds) {
  const Handle &file = openHandle(handle, "read", "hWaitForInput");
  pollfd request{.fd = file.descriptor, .events = POLLIN, .revents = 0};
  const int patience = static_cast<int>(std::clamp<int64_t>(milliseconds, -1, INT_MAX));
  return file.inputStart != file.inputEnd || poll(&request, 1, patience) > 0 ? 1 : 0;
}
