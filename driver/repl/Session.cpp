// The prompt's commands, each a thin layer over the loader, the elaborator and the Fω printer.
#include "driver/repl/Session.h"

#include "driver/Describe.h"
#include "driver/repl/Evaluate.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using llvm::outs;
using llvm::StringRef;

namespace hrc::driver {

/// Stands for a file's name in messages.
static constexpr llvm::StringLiteral Prompt = "<prompt>";

Session::Session(const Settings &settings) : settings(settings) {}

void Session::load(StringRef path) {
  current = std::make_unique<Compilation>(settings);
  if (path.empty())
    current->check(current->loader.loadText(Prompt, ""));
  else
    checkSourceFile(*current, path);
  chain = {current->root()};
}

void Session::declare(StringRef text) {
  current->check(current->loader.extend(*chain.back(), Prompt, text));
  chain.push_back(current->root());
}

bool Session::parsesAsDeclarations(StringRef text) {
  current->loader.extend(*chain.back(), Prompt, text);
  return current->diagnostics.errorCount() == 0;
}

std::vector<Loader::Visible> Session::visibleNames() const {
  std::vector<Loader::Visible> names = current->loader.visibleNames(*chain.back());
  llvm::erase_if(names, [](const Loader::Visible &name) { return isGenerated(name.entity->name); });
  return names;
}

const Entity *Session::lookup(Namespace space, StringRef name) const {
  return lookupWritten(*current, *chain.back(), space, name);
}

void Session::evaluate(StringRef expression) {
  if (const fw::Global *it = checkExpression(*current, Prompt, expression))
    execute(*current, *it, {"hrc"}, Purpose::Prompt);
}

void Session::normalize(StringRef expression) { printNormalForm(*current, Prompt, expression); }

// A name alone means its own signature or definition, rather than that of `it = name`.

void Session::showType(StringRef expression) {
  if (const Entity *entity = lookup(Namespace::Term, expression))
    printSignature(*entity);
  else if (const fw::Global *it = checkExpression(*current, Prompt, expression, /*isGeneral=*/true))
    outs() << expression << " :: " << fw::showType(it->type) << '\n';
}

void Session::showKind(StringRef type) {
  const ast::Module *module = current->loader.extendWithType(*chain.back(), Prompt, type);
  if (const fw::Module *checked = current->check(module))
    outs() << type << " :: " << showKindOf(*checked->types.front()) << '\n';
}

void Session::showFomega(StringRef expression) {
  const Entity *entity = lookup(Namespace::Term, expression);
  const fw::Global *global = entity && entity->value
                                 ? &current->elaborated(*entity->value)
                                 : checkExpression(*current, Prompt, expression);
  if (global && current->define(*global))
    outs() << StringRef(fw::showGlobal(*global)).rtrim() << '\n';
}

void Session::explain(StringRef expression) {
  bool showAll = expression.consume_front("--all ");
  expression = expression.trim();
  if (const Entity *entity = lookup(Namespace::Term, expression); entity && entity->value)
    return current->elaborator.explain(*entity->value, showAll, outs());
  const ast::Module *module =
      current->loader.extendWithExpression(*chain.back(), Prompt, expression);
  bool isWellFormed = current->diagnostics.errorCount() == 0;
  current->check(module);
  if (isWellFormed)
    current->elaborator.explain(*module->values.front(), showAll, outs());
}

void Session::printSignature(const Entity &entity) const {
  if (entity.type) {
    outs() << (entity.type->asClass ? "class "
               : entity.type->body  ? "type "
                                    : "data ")
           << asPrefix(entity.name) << " :: " << showKindOf(current->elaborated(*entity.type))
           << '\n';
    return;
  }
  outs() << asPrefix(entity.name) << " :: " << showTypeOf(*current, entity) << '\n';
}

/// The library's classes have methods for its own use, so only those in scope are shown.
void Session::printClass(const ast::Class &owner) const {
  llvm::DenseSet<const ast::Value *> visible;
  for (const Loader::Visible &name : visibleNames())
    visible.insert(name.entity->value);
  auto isShown = [&](const ast::Value &method) {
    return !method.module->isLibrary || visible.contains(&method);
  };
  outs() << showClass(*current, owner, isShown) << '\n';
}

static const fw::TypeDecl *outermostName(const fw::Type *type) {
  while (type->form == fw::Type::Form::App || type->form == fw::Type::Form::Lambda)
    type = type->form == fw::Type::Form::App ? type->left : type->right;
  return type->decl;
}

/// Those of a class, or for a type. As in GHCi, one is left out if it names what is not in scope.
void Session::printInstances(const ast::TypeDecl &type) const {
  llvm::DenseSet<const fw::TypeDecl *> visible;
  for (const Loader::Visible &name : visibleNames())
    if (name.entity->type)
      visible.insert(&current->elaborated(*name.entity->type));
  auto isKnown = [&](const fw::TypeDecl *decl) {
    return !decl || visible.contains(decl) || decl->module == &current->program.modules().front();
  };

  for (const ast::Module *module : current->loader.modules())
    for (const ast::Instance *instance : module->instances) {
      const fw::Global &dictionary = current->elaborated(*instance->dictionary);
      auto names = llvm::map_to_vector(instanceHead(dictionary), outermostName);
      names.push_back(&current->elaborated(*instance->owner->decl));
      if (instance->overlap != ast::Instance::Overlap::Structural &&
          llvm::is_contained(names, &current->elaborated(type)) && llvm::all_of(names, isKnown))
        outs() << showInstance(dictionary) << '\n';
    }
}

void Session::printInfo(const Entity &entity) const {
  if (entity.type && entity.type->asClass)
    printClass(*entity.type->asClass);
  else if (entity.type)
    outs() << StringRef(fw::showTypeDecl(current->elaborated(*entity.type))).rtrim() << '\n';
  else
    printSignature(entity);
  if (entity.hasFixity) {
    constexpr const char *Keywords[] = {"infixl ", "infixr ", "infix "};
    outs() << Keywords[static_cast<size_t>(entity.fixity.side)] << entity.fixity.level << ' '
           << (unicode::isOperatorName(entity.name) ? entity.name.str()
                                                    : "`" + entity.name.str() + "`")
           << '\n';
  }
  outs() << "  -- defined at " << current->sources.describe(entity.span) << '\n';
  if (entity.type)
    printInstances(*entity.type);
}

void Session::showInfo(StringRef names) {
  llvm::SmallVector<StringRef> words;
  llvm::SplitString(names, words);
  for (StringRef name : words) {
    const Entity *type = lookup(Namespace::Type, name), *term = lookup(Namespace::Term, name);
    if (!type && !term)
      current->fail("`" + name + "` is not in scope");
    if (type)
      printInfo(*type);
    if (term && !(type && term->constructor && term->constructor->owner == type->type))
      printInfo(*term);
  }
}

void Session::browse(StringRef module) {
  std::vector<const Entity *> entities;
  if (module.empty()) {
    for (const Loader::Visible &visible : visibleNames())
      if (llvm::is_contained(chain, visible.entity->module))
        entities.push_back(visible.entity);
  } else {
    declare("import " + module.str());
    if (current->diagnostics.errorCount() == 0)
      entities = current->loader.exports(*chain.back()->imports.back().module).vec();
  }
  llvm::sort(entities, [](const Entity *a, const Entity *b) {
    return std::tuple(a->span.begin, !a->type, a) < std::tuple(b->span.begin, !b->type, b);
  });
  entities.erase(llvm::unique(entities), entities.end());
  for (const Entity *entity : entities)
    printSignature(*entity);
}

} // namespace hrc::driver
