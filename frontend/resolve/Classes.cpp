#include "frontend/resolve/Classes.h"
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/DataTypes.h"
#include "frontend/resolve/GeneratedNames.h"
#include "frontend/resolve/Names.h"

namespace hrc::resolve {

static constexpr DiagnosticKind CyclicClass{"cyclic-class",
                                            "the class `{0}` is its own superclass"};
static constexpr DiagnosticKind NotAMethod{"not-a-method",
                                           "`{0}` is not a method of the class `{1}`{2}"};
static constexpr DiagnosticKind HiddenMethod{
    "hidden-method",
    "the method `{0}` of `{1}` is not in scope here\nImport it, as `{1} (..)` does, to define it."};
static constexpr DiagnosticKind PatternAmongMethods{
    "pattern-among-methods",
    "a class or an instance defines its methods one by one, and not by a pattern"};
static constexpr DiagnosticKind DefaultWithoutBody{
    "default-without-body",
    "`{0}` has a `default` signature, but the class gives it no definition"};

// ----- The definitions of methods -----

static void reportNotAMethod(Resolver &r, const Token &name, const ast::Class &owner) {
  if (r.scope.excuses(name.word))
    return;
  Suggestion suggestion(name.text());
  for (const ast::Class::Method &method : owner.methods)
    if (r.scope.findMember(r.word(method.selector->name), *owner.decl))
      suggestion.consider(method.selector->name);
  const Entity *other = findName(r, name, Namespace::Term).entity;
  const ast::TypeDecl *otherClass =
      other && other->owner && other->owner->asClass ? other->owner : nullptr;
  r.diagnostics.report(name.span, NotAMethod, name.text(), owner.decl->name,
                       otherClass ? "\nIt belongs to `" + otherClass->name.str() +
                                        "`, which needs an instance of its own."
                                  : suggestion.text());
}

/// Null after an error. The library also defines the methods that it keeps from its users.
static const ast::Value *methodNamed(Resolver &r, const Token &name, const ast::Class &owner) {
  if (const Entity *entity = r.scope.findMember(name.word, *owner.decl))
    return entity->value;
  for (const ast::Class::Method &method : owner.methods) {
    if (method.selector->name != name.text())
      continue;
    if (!r.scope.isInLibrary && !method.selector->isRepeated)
      r.diagnostics.report(name.span, HiddenMethod, name.text(), owner.decl->name);
    return method.selector;
  }
  reportNotAMethod(r, name, owner);
  return nullptr;
}

void forEachMethodDefinition(Resolver &r, Nodes body, const ast::Class &owner,
                             llvm::function_ref<void(uint32_t, Nodes)> visit) {
  llvm::SmallDenseMap<const Word *, Span, 8> seen;
  while (!body.empty()) {
    Nodes group = takeGroup(body);
    const Node &node = *group.front();
    if (node.is(Form::PatternBinding))
      r.diagnostics.report(node[0].span, PatternAmongMethods);
    if (!node.is(Form::Equation))
      continue;
    const Token &name = *node.token;
    if (auto [earlier, isNew] = seen.try_emplace(name.word, name.span); !isNew) {
      r.diagnostics.report(name.span, DefinedTwice, name.text(), "")
          .note(earlier->second, "it is first defined here");
    } else if (const ast::Value *selector = methodNamed(r, name, owner)) {
      refer(r, name.span, selector->span);
      visit(selector->member, group);
    }
  }
}

// ----- Superclasses -----

namespace {

/// A depth-first search through superclasses, and through the synonyms and tuples that hold some.
/// A superclass that leads back into the path is dropped.
class CycleCutter {
public:
  CycleCutter(Resolver &r, llvm::MutableArrayRef<DeclaredClass> classes) : r(r) {
    for (DeclaredClass &declared : classes)
      unvisited[declared.decl] = &declared;
  }

  void visit(const ast::TypeDecl *decl) {
    DeclaredClass *declared = unvisited.lookup(decl);
    if (!unvisited.erase(decl))
      return;
    path.insert(decl);
    llvm::erase_if(declared->superclasses,
                   [&](const ast::Type *type) { return closesCycle(type); });
    path.erase(decl);
  }

private:
  bool closesCycle(const ast::Type *constraint) {
    ast::Spine spine = spineOf(constraint);
    const ast::TypeDecl *decl = spine.decl();
    if (!decl || cleanSynonyms.contains(decl))
      return false;
    if (llvm::is_contained(r.compilation.wired.tuples, decl))
      return llvm::any_of(spine.arguments,
                          [&](const ast::Type *item) { return closesCycle(item); });
    if (decl->body)
      return closesCycle(decl->body) || !cleanSynonyms.insert(decl).second;
    if (!path.contains(decl)) {
      visit(decl);
      return false;
    }
    r.diagnostics.report(decl->span, CyclicClass, decl->name)
        .note(constraint->span, "the cycle closes here");
    return true;
  }

  Resolver &r;
  llvm::DenseMap<const ast::TypeDecl *, DeclaredClass *> unvisited;
  llvm::DenseSet<const ast::TypeDecl *> path, cleanSynonyms;
};

} // namespace

// ----- One class -----

/// `forall a . C a => type`
static const ast::Type *withinClass(Resolver &r, const ast::TypeDecl &decl, const ast::Type *type) {
  AstBuilder build = r.at(type->span);
  return build.forall(decl.parameters, build.qualified(r.at(decl.span).saturated(decl), type));
}

static ast::Value *newMember(Resolver &r, const ast::Class &owner, Role role, size_t position,
                             Name name, Span span) {
  ast::Value *value = newValue(r, name, span);
  value->role = role;
  value->owner = &owner;
  value->member = position;
  return value;
}

static void declareSuperclasses(Resolver &r, const TypeList &types, ast::Class &owner) {
  llvm::SmallVector<const ast::Value *> selectors;
  for (const ast::Type *type : types) {
    const ast::TypeDecl *head = spineOf(type).decl();
    Name name = uniqueName(r, spelledAsValue(head ? head->name : "context") + "Of" +
                                  spelled(owner.decl->name));
    ast::Value *selector =
        newMember(r, owner, Role::Superclass, selectors.size(), name, type->span);
    selector->signature = withinClass(r, *owner.decl, type);
    selectors.push_back(selector);
  }
  owner.superclasses = r.build.copy<const ast::Value *>(selectors);
}

/// Returns their signatures as they are written.
static std::vector<Signature> declareMethods(Resolver &r, Nodes body, ast::Class &owner) {
  std::vector<Signature> signatures;
  llvm::SmallVector<ast::Class::Method> methods;
  auto declare = [&](const Token &name, const Signature &signature) {
    ast::Value *selector =
        newMember(r, owner, Role::Method, methods.size(), name.text(), name.span);
    selector->signature = withinClass(r, *owner.decl, signature.type);
    Entity *entity = declareEntity(r, name, Namespace::Term, /*isSigned=*/false);
    entity->value = selector;
    entity->owner = owner.decl;
    selector->isRepeated = entity->name != selector->name;
    methods.push_back({selector});
    signatures.push_back(signature);
  };
  for (const Node *node : body)
    if (node->is(Form::Signature))
      forEachSignature(r, *node, declare);
  owner.methods = r.build.copy<ast::Class::Method>(methods);
  return signatures;
}

static void declareDefaults(Resolver &r, Nodes body, const ast::Class &owner,
                            llvm::ArrayRef<Signature> signatures, TopLevel &top) {
  llvm::SmallMapVector<const Word *, std::pair<Span, Signature>, 2> narrowed;
  for (const Node *node : body)
    if (node->is(Form::DefaultSignature))
      forEachSignature(r, node->last(), [&](const Token &name, const Signature &signature) {
        if (!narrowed.try_emplace(name.word, name.span, signature).second)
          r.diagnostics.report(name.span, SignatureTwice, name.text());
      });

  forEachMethodDefinition(r, body, owner, [&](uint32_t position, Nodes group) {
    const Token &token = *group.front()->token;
    auto &method = const_cast<ast::Class::Method &>(owner.methods[position]);
    Name name = uniqueName(r, "default" + spelled(owner.decl->name) + "'" + spelled(token.text()));
    Signature signature = narrowed.lookup(token.word).second;
    ast::Value *value = nullptr;
    if (narrowed.erase(token.word)) {
      method.narrowDefault = value = newValue(r, name, token.span);
      value->signature = withinClass(r, *owner.decl, signature.type);
    } else {
      method.byDefault = value = newMember(r, owner, Role::Default, position, name, token.span);
      value->signature = method.selector->signature;
      signature = signatures[position];
    }
    top.definitions.push_back(
        {value, Definition::Equations{group, signature, owner.decl->parameters}});
  });
  for (auto &[word, declared] : narrowed)
    r.diagnostics.report(declared.first, DefaultWithoutBody, word->text);
}

static llvm::ArrayRef<uint32_t> parameterPositions(Resolver &r, const Node &names,
                                                   const ast::TypeDecl &decl) {
  llvm::SmallVector<uint32_t> positions;
  for (const ast::Type *type : resolveTypes(r, names.parts))
    if (const auto *use = dyn_cast<ast::VarType>(type))
      positions.push_back(llvm::find(decl.parameters, use->var) - decl.parameters.begin());
  return r.build.copy<uint32_t>(positions);
}

static void declareDependencies(Resolver &r, const Node &list, ast::Class &owner) {
  llvm::SmallVector<ast::Class::Dependency> dependencies;
  for (const Node *node : list.parts)
    dependencies.push_back({parameterPositions(r, (*node)[0], *owner.decl),
                            parameterPositions(r, (*node)[1], *owner.decl)});
  owner.dependencies = r.build.copy<ast::Class::Dependency>(dependencies);
}

static void defineClass(Resolver &r, const DeclaredClass &declared, TopLevel &top) {
  const Node &node = *declared.node;
  ast::TypeDecl &decl = *declared.decl;
  auto &owner = const_cast<ast::Class &>(*decl.asClass);
  owner.decl = &decl;
  LexicalScope lexical(r);
  openVars(r, decl.parameters, /*isBody=*/false);
  if (node.parts[2])
    declareDependencies(r, node[2], owner);
  declareSuperclasses(r, declared.superclasses, owner);
  std::vector<Signature> signatures = declareMethods(r, classBody(node), owner);
  declareDefaults(r, classBody(node), owner, signatures, top);

  TypeList fields = declared.superclasses;
  for (const Signature &signature : signatures)
    fields.push_back(signature.type);
  AstBuilder build = r.at(decl.span);
  const ast::Type *type =
      build.forall(decl.parameters, build.arrows(fields, build.saturated(decl)));
  decl.constructors = build.copy<const ast::Constructor *>(
      newConstructor(r, uniqueName(r, spelled(decl.name)), decl, type));
}

void defineClasses(Resolver &r, llvm::MutableArrayRef<DeclaredClass> classes, TopLevel &top) {
  for (DeclaredClass &declared : classes) {
    LexicalScope lexical(r);
    openVars(r, declared.decl->parameters, /*isBody=*/false);
    if (const Node *context = declared.node->parts[1])
      declared.superclasses = resolveContext(r, *context);
  }
  CycleCutter cutter(r, classes);
  for (const DeclaredClass &declared : classes)
    cutter.visit(declared.decl);
  for (const DeclaredClass &declared : classes)
    defineClass(r, declared, top);
}

} // namespace hrc::resolve
