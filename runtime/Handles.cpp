// Buffered UTF-8 input and output over POSIX descriptors.
//
// A handle's number is never reused, so one that was closed stays closed. A failed write always
// ends the run: quietly if the reader of the standard output has gone, and otherwise with a
// message.
#include "runtime/Handles.h"

#include "runtime/Api.h"
#include "runtime/Text.h"
#include "runtime/Vector.h"
#include "runtime/gc/Memory.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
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
  char *name;
  /// Each is allocated at its first use. At most one of the two holds anything.
  char *input, *output;
  size_t inputStart, inputEnd, outputSize;
  /// The identity of a regular file that the program opened; zero for anything else.
  dev_t device;
  ino_t inode;
};

Vector<Handle> handles;
Vector<int64_t> openFiles;

[[noreturn]] void failOn(const char *name, const char *action, int error) {
  if (error == ENOENT)
    fail("%s: cannot %s: does not exist (%s)", name, action, std::strerror(error));
  fail("%s: cannot %s: %s", name, action, std::strerror(error));
}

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

void flush(Handle &handle) {
  const int error = drain(handle);
  if (error == EPIPE && &handle == &handles[STDOUT_FILENO])
    hrExit(0);
  if (error != 0)
    failOn(handle.name, "write", error);
}

void releaseBuffers(Handle &handle) {
  probeStack();
  std::free(std::exchange(handle.input, nullptr));
  std::free(std::exchange(handle.output, nullptr));
  handle.inputStart = handle.inputEnd = 0;
}

Handle &openHandle(int64_t number, const char *action) {
  Handle &handle = handles[number];
  if (handle.descriptor < 0)
    fail("%s: cannot %s: the handle is closed", handle.name, action);
  return handle;
}

[[gnu::noinline]] void prepareToWrite(int64_t number) {
  Handle &handle = openHandle(number, "write");
  if (handle.mode == Mode::Read)
    fail("%s: cannot write: the handle is not open for writing", handle.name);
  // Writing goes on from the last character that the program read, not from the end of the buffer.
  if (handle.inputStart != handle.inputEnd)
    lseek(handle.descriptor, -static_cast<off_t>(handle.inputEnd - handle.inputStart), SEEK_CUR);
  handle.inputStart = handle.inputEnd = 0;
  if (handle.output == nullptr)
    handle.output = allocate(BufferSize);
  if (handle.outputSize + LongestCharacter > BufferSize)
    flush(handle);
}

/// Reads more input behind what is left of the buffer. Says whether there was any.
bool refill(int64_t number) {
  Handle &handle = openHandle(number, "read");
  if (handle.mode == Mode::Write || handle.mode == Mode::Append)
    fail("%s: cannot read: the handle is not open for reading", handle.name);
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
      failOn(handle.name, "read", errno);
  }
}

/// The next character, with a size of 0 at the end of the input.
Decoded peek(int64_t number) {
  const Handle &handle = handles[number];
  const auto available = [&] { return handle.inputEnd - handle.inputStart; };
  if (available() == 0 && !refill(number))
    return {0, 0};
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
  handles.push(handle);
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
      failOn(path, "open", errno);
  }
}

/// As in Haskell, a file has many readers or one writer. Otherwise writing a file that is still
/// being read lazily would destroy the rest of its contents.
void claimFile(Handle &handle, const struct stat &status) {
  for (const int64_t number : openFiles) {
    const Handle &other = handles[number];
    if (other.inode == status.st_ino && other.device == status.st_dev &&
        (handle.mode != Mode::Read || other.mode != Mode::Read))
      fail("%s: cannot open: resource busy (the program still has the file open)", handle.name);
  }
  handle.device = status.st_dev;
  handle.inode = status.st_ino;
  if (handle.mode == Mode::Write && ftruncate(handle.descriptor, 0) != 0)
    failOn(handle.name, "open", errno);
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

void flushHandles() {
  for (Handle &handle : handles)
    flush(handle);
}

void closeHandles() {
  for (Handle &handle : handles) {
    drain(handle);
    if (handle.descriptor > STDERR_FILENO)
      close(handle.descriptor);
    releaseBuffers(handle);
    std::free(handle.name);
  }
  // Foreign code may have printed through the C library.
  std::fflush(stdout);
  handles.release();
  openFiles.release();
}

} // namespace hrc::runtime

using namespace hrc::runtime;

int64_t hrOpen(int64_t path, int64_t mode) {
  const Bytes name = takeText(path);
  if (name.hasNul())
    fail("%s: cannot open: the path contains a NUL character", name.data);
  const int descriptor = openDescriptor(name.data, static_cast<Mode>(mode));
  const int64_t number = addHandle(descriptor, static_cast<Mode>(mode), name.data);
  struct stat status = {};
  if (fstat(descriptor, &status) != 0)
    failOn(name.data, "open", errno);
  if (S_ISDIR(status.st_mode))
    failOn(name.data, "open", EISDIR);
  if (S_ISREG(status.st_mode))
    claimFile(handles[number], status);
  openFiles.push(number);
  return number;
}

void hrClose(int64_t handle) {
  Handle &file = handles[handle];
  if (file.descriptor < 0)
    return;
  flush(file);
  releaseBuffers(file);
  const int descriptor = std::exchange(file.descriptor, -1);
  // The standard descriptors stay open: the runtime reports on one, and under the JIT hrc owns
  // them.
  if (handle < StandardHandles)
    return;
  openFiles.size = std::remove(openFiles.begin(), openFiles.end(), handle) - openFiles.begin();
  // Linux closes the descriptor even when it is interrupted, so this is never repeated.
  if (close(descriptor) != 0 && errno != EINTR)
    failOn(file.name, "write", errno);
}

int64_t hrIsClosed(int64_t handle) { return handles[handle].descriptor < 0 ? 1 : 0; }

void hrPutChar(int64_t handle, uint32_t character) {
  Handle &file = handles[handle];
  if (file.outputSize == 0 || file.outputSize + LongestCharacter > BufferSize)
    prepareToWrite(handle);
  if (character < 0x80)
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

void hrFlush(int64_t handle) { flush(openHandle(handle, "flush")); }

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
  Handle &file = openHandle(handle, "set the buffering");
  flush(file);
  file.buffering = static_cast<Buffering>(mode);
}

int64_t hrGetBuffering(int64_t handle) { return static_cast<int64_t>(handles[handle].buffering); }

int64_t hrHandleName(int64_t handle) { return makeText(handles[handle].name); }
