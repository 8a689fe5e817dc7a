// Files and folders by their paths.
#include "runtime/Api.h"
#include "runtime/Handles.h"
#include "runtime/Process.h"
#include "runtime/Text.h"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <dirent.h>
#include <initializer_list>
#include <sys/stat.h>
#include <unistd.h>

namespace hrc::runtime {

FileAction takePath(int64_t text, const char *verb, const char *location) {
  const Bytes path = takeText(text);
  const FileAction action{path.data, verb, location};
  if (path.hasNul())
    raiseIoError(action, IoErrorType::InvalidArgument, "the path contains a NUL character",
                 "the path contains a NUL character");
  return action;
}

static void require(int status, FileAction action) {
  if (status != 0)
    raiseSystemError(action, errno);
}

} // namespace hrc::runtime

using namespace hrc::runtime;

int64_t hrPathKind(int64_t path, int64_t followsLinks) {
  const Bytes name = takeText(path);
  struct stat status = {};
  if (name.hasNul() || (followsLinks != 0 ? stat : lstat)(name.data, &status) != 0)
    return 0;
  if (S_ISDIR(status.st_mode))
    return 1;
  return S_ISLNK(status.st_mode) ? 2 : 3;
}

int64_t hrPathSize(int64_t path) {
  const FileAction action = takePath(path, "find the size", "getFileSize");
  struct stat status = {};
  require(stat(action.file, &status), action);
  return status.st_size;
}

int64_t hrPathAccess(int64_t path) {
  static_assert(R_OK == 4 && W_OK == 2 && X_OK == 1);
  const FileAction action = takePath(path, "find the permissions", "getPermissions");
  require(access(action.file, F_OK), action);
  int64_t sum = 0;
  for (const int right : {R_OK, W_OK, X_OK})
    sum += access(action.file, right) == 0 ? right : 0;
  return sum;
}

int64_t hrRealPath(int64_t path) {
  char resolved[PATH_MAX];
  const char *found = realpath(takePath(path, "resolve", "canonicalizePath").file, resolved);
  return found != nullptr ? makeText(found) : -1;
}

void hrRemoveFile(int64_t path) {
  const FileAction action = takePath(path, "remove", "removeLink");
  require(unlink(action.file), action);
}

void hrRename(int64_t from, int64_t to) {
  char target[PATH_MAX + 1];
  std::snprintf(target, sizeof target, "%s", takePath(to, "rename", "renamePath").file);
  const FileAction action = takePath(from, "rename", "renamePath");
  require(std::rename(action.file, target), action);
}

void hrMakeDirectory(int64_t path) {
  const FileAction action = takePath(path, "make the folder", "createDirectory");
  require(mkdir(action.file, 0777), action);
}

void hrRemoveDirectory(int64_t path) {
  const FileAction action = takePath(path, "remove the folder", "removeDirectory");
  require(rmdir(action.file), action);
}

int64_t hrListDirectory(int64_t path) {
  const FileAction action = takePath(path, "list", "getDirectoryContents:openDirStream");
  probeStack();
  DIR *folder = opendir(action.file);
  if (folder == nullptr)
    raiseSystemError(action, errno);
  const int64_t text = hrTextNew();
  while (const dirent *entry = readdir(folder))
    appendText(text, entry->d_name, std::strlen(entry->d_name) + 1);
  closedir(folder);
  return text;
}

void hrChangeDirectory(int64_t path) {
  const FileAction action = takePath(path, "enter", "changeWorkingDirectory");
  require(chdir(action.file), action);
}
