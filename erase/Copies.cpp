// Names copies, bounds their number, and makes their code.
#include "erase/Copies.h"

#include "erase/classes/Dictionaries.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

namespace {

/// A whole program shares the library's functions and types, so they may have more copies.
constexpr size_t MaxCopies = 64, MaxLibraryCopies = 512;
/// How often a function may lead to itself at deeper dictionaries.
constexpr unsigned MaxDeepenings = 2;
/// Copies after the first may have this many variables, and as many again as the rest.
constexpr size_t FreeGrowth = 200'000;
/// How many names of one type or dictionary go into that of a copy: enough to read a profile.
constexpr unsigned MaxNameParts = 5;

void appendName(const fw::Type *type, std::string &name, unsigned &room) {
  if (type->form == fw::Type::Form::App) {
    appendName(type->left, name, room);
    if (room > 0)
      appendName(type->right, name += '.', room);
  } else if (room > 0) {
    name += type->decl ? type->decl->name : "_";
    --room;
  }
}

void appendName(const Dictionary *dictionary, std::string &name, unsigned &room) {
  name += dictionary->instance ? dictionary->instance->name : dictionary->constructor->name;
  --room;
  for (const fw::Type *type : dictionary->key.types)
    if (room > 0 && !type->var)
      appendName(type, name += '.', room);
  for (const Dictionary *part : dictionary->key.dictionaries)
    if (room > 0)
      appendName(part, name += '.', room);
}

std::string nameOfCopy(const Twine &base, const Key &key) {
  std::string name = base.str();
  for (const fw::Type *type : key.types)
    if (unsigned room = MaxNameParts; !type->var)
      appendName(type, name += '@', room);
  for (const Dictionary *dictionary : key.dictionaries)
    if (unsigned room = MaxNameParts; dictionary)
      appendName(dictionary, name += '@', room);
  return name;
}

} // namespace

core::Var *Copies::request(const void *family, const Twine &name, const Key &key,
                           std::function<core::Expr *()> makeCode) {
  auto &members = families[family];
  core::Var *&global = members[key];
  if (!global) {
    global = build.global(nameOfCopy(name, key));
    queue.push_back(&jobs.emplace_back(global, std::move(makeCode), family, current,
                                       depthOf(key.dictionaries), members.size() == 1));
  }
  return global;
}

bool Copies::isRecursingPolymorphically(const void *family, const Key &key) const {
  unsigned depth = depthOf(key.dictionaries), deepenings = 0;
  for (const Job *job = current; job && depth > 0; job = job->requester)
    if (job->family == family && job->depth < depth && ++deepenings > MaxDeepenings)
      return true;
  return false;
}

bool Copies::allows(const fw::Module &home, const void *family, const Key &key) {
  if (any_of(key.types, [&](const fw::Type *type) { return types.depthOf(type) > MaxTypeDepth; }))
    return false;
  auto found = families.find(family);
  if (found == families.end() || found->second.contains(key))
    return true;
  size_t count = found->second.size();
  return count < (home.isLibrary ? MaxLibraryCopies : MaxCopies) && hasRoom() &&
         (count <= MaxDeepenings || !isRecursingPolymorphically(family, key));
}

core::Expr *Copies::duplicate(function_ref<core::Expr *()> copy) {
  size_t earlierGrowth = growth, earlierCount = build.program.varCount;
  core::Expr *code = copy();
  growth = earlierGrowth + (build.program.varCount - earlierCount);
  return code;
}

bool Copies::hasRoom() const { return growth <= FreeGrowth + (build.program.varCount - growth); }

void Copies::finish(const bool &hasFailed) {
  std::vector<Job *> provisional;
  while (!queue.empty() && !hasFailed) {
    Job &job = *queue.front();
    queue.pop_front();
    current = &job;
    job.code = job.isFirst ? job.makeCode() : duplicate(job.makeCode);
    if (std::exchange(isProvisional, false))
      provisional.push_back(&job);
    if (queue.empty() && std::exchange(needsRevision, false))
      append_range(queue, std::exchange(provisional, {}));
  }
  for (const Job &job : jobs)
    if (job.code)
      build.define(job.global, job.code);
}

} // namespace hrc::erase
