#include "elab/output/ProofWriter.h"

namespace hrc::elab {

const fw::Local *ProofWriter::newLocal(Name name, Span span, const fw::Type *type) {
  auto *result = program.make<fw::Local>();
  *result = {name, span, type};
  return result;
}

const fw::Local *ProofWriter::madeUpLocal(const fw::Type *type) {
  return newLocal(program.copy("x" + std::to_string(madeUpLocals++) + "#"), {}, type);
}

const fw::Term *NodeMaker::use(const fw::Local *local) const {
  auto *node = make<fw::LocalTerm>();
  node->local = local;
  return node;
}

const fw::Term *NodeMaker::use(const ast::Value *value) const {
  auto *node = make<fw::GlobalTerm>();
  node->global = &writer.environment.globalOf(value);
  return node;
}

const fw::Term *NodeMaker::use(const ast::Constructor *constructor) const {
  auto *node = make<fw::ConTerm>();
  node->constructor = writer.environment.of(constructor).declared;
  return node;
}

const fw::Term *NodeMaker::use(ast::WiredTerm handle) const {
  const ast::WiredTable::Term &term = writer.wired(handle);
  return term.value ? use(term.value) : use(term.constructor);
}

const fw::Term *NodeMaker::literal(const Literal &value) const {
  auto *node = make<fw::LiteralTerm>();
  node->literal = value;
  return node;
}

const fw::Term *NodeMaker::integer(int64_t value) const {
  Literal number;
  number.integer = value;
  return literal(number);
}

/// Each byte becomes a character, which keeps different texts apart, and ASCII as it is.
const fw::Term *NodeMaker::string(llvm::StringRef text) const {
  Literal value;
  value.kind = Literal::Kind::String;
  value.text =
      writer.map(text.bytes(), [](unsigned char byte) { return static_cast<char32_t>(byte); });
  return literal(value);
}

const fw::Term *NodeMaker::list(const fw::Type *itemType,
                                llvm::ArrayRef<const fw::Term *> items) const {
  auto *node = make<fw::ListTerm>();
  node->itemType = itemType;
  node->items = writer.program.copy(items);
  return node;
}

const fw::Term *NodeMaker::apply(const fw::Term *function,
                                 llvm::ArrayRef<const fw::Term *> arguments) const {
  for (const fw::Term *argument : arguments) {
    auto *node = make<fw::AppTerm>();
    node->function = std::exchange(function, node);
    node->argument = argument;
  }
  return function;
}

const fw::Term *NodeMaker::instantiate(const fw::Term *function, const fw::Type *argument) const {
  auto *node = make<fw::TypeAppTerm>();
  node->span = function->span;
  node->function = function;
  node->argument = argument;
  return node;
}

const fw::Term *NodeMaker::instantiate(const fw::Term *function,
                                       llvm::ArrayRef<const Type *> arguments) const {
  for (const Type *argument : arguments)
    function = instantiate(function, writer.type(argument));
  return function;
}

const fw::Term *NodeMaker::lambda(const fw::Local *local, const fw::Term *body) const {
  auto *node = make<fw::LambdaTerm>();
  node->local = local;
  node->body = body;
  return node;
}

const fw::Term *NodeMaker::typeLambda(const fw::TypeVar *variable, const fw::Term *body) const {
  auto *node = make<fw::TypeLambdaTerm>();
  node->var = variable;
  node->body = body;
  return node;
}

const fw::Term *NodeMaker::match(llvm::ArrayRef<const fw::Term *> scrutinees,
                                 llvm::ArrayRef<fw::Clause> clauses, const fw::Type *type) const {
  auto *node = make<fw::MatchTerm>();
  node->scrutinees = writer.program.copy(scrutinees);
  node->clauses = writer.program.copy(clauses);
  node->type = type;
  return node;
}

const fw::Term *NodeMaker::match(const fw::Term *scrutinee, const fw::Pattern *pattern,
                                 const fw::Term *body, const fw::Type *type) const {
  return match(scrutinee, fw::Clause{span, writer.program.copy(llvm::ArrayRef(pattern)), body},
               type);
}

const fw::Term *NodeMaker::guarded(llvm::ArrayRef<fw::GuardedTerm::Alternative> alternatives,
                                   const fw::Type *type) const {
  auto *node = make<fw::GuardedTerm>();
  node->alternatives = writer.program.copy(alternatives);
  node->type = type;
  return node;
}

const fw::Term *NodeMaker::field(const fw::Term *value, const ast::Constructor *constructor,
                                 uint32_t index, const fw::Type *type) const {
  const fw::Local *part = writer.madeUpLocal(type);
  llvm::SmallVector<const fw::Pattern *> fields(writer.environment.of(constructor).declared->arity,
                                                wildcard());
  fields[index] = bind(part);
  return match(value, conPattern(constructor, fields), use(part), type);
}

const fw::Pattern *NodeMaker::bind(const fw::Local *local, const fw::Pattern *inner) const {
  auto *node = make<fw::BindPattern>();
  node->local = local;
  node->inner = inner;
  return node;
}

const fw::Pattern *NodeMaker::conPattern(const ast::Constructor *constructor,
                                         llvm::ArrayRef<const fw::Pattern *> fields) const {
  auto *node = make<fw::ConPattern>();
  node->constructor = writer.environment.of(constructor).declared;
  node->fields = writer.program.copy(fields);
  return node;
}

} // namespace hrc::elab
