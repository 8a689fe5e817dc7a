// Prints the closure IR. A safepoint shows its roots in braces, and its keep node after `keep`.
#include "codegen/closures/Closures.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::codegen {
namespace {

using core::Atom;

class ClosurePrinter {
public:
  ClosurePrinter(const Module &module, llvm::raw_ostream &out) : module(module), out(out) {}

  void run() {
    for (auto [index, object] : llvm::enumerate(module.statics)) {
      out << "static ";
      print(Operand::object(index));
      out << " = ";
      print(object.object);
      printKeep(object.keep);
      out << '\n';
    }
    for (uint32_t index = 0; index < module.functions.size(); ++index)
      printFunction(index);
    out << "\nentry ";
    print(module.entry);
    out << '\n';
  }

private:
  const Module &module;
  llvm::raw_ostream &out;
  const Function *function = nullptr;

  template <class Range> void printList(const Range &items, const char *open, const char *close) {
    out << open;
    llvm::interleaveComma(items, out, [&](const auto &item) { print(item); });
    out << close;
  }

  void printKeep(uint32_t node) {
    if (node != 0)
      out << " keep " << node;
  }

  void printText(llvm::StringRef text) {
    out << " \"";
    out.write_escaped(text, /*UseHexEscapes=*/true) << '"';
  }

  void print(Local local) { out << function->locals[local].name << '%' << local; }

  void print(Atom constant) {
    const bool isRaw = core::isRaw(constant.rep());
    if (constant.kind() == Atom::World)
      out << '_';
    else if (constant.kind() == Atom::Nullary)
      out << constant.constructor()->name;
    else if (constant.kind() == Atom::RawDouble)
      out << llvm::format("%.17g", constant.doubleValue());
    else if (constant.kind() == Atom::Char)
      out << "U+" << llvm::utohexstr(constant.intValue(), /*LowerCase=*/false, /*Width=*/0);
    else
      out << constant.intValue();
    out << (isRaw ? "#" : "");
  }

  void print(const Operand &operand) {
    if (operand.kind == Operand::Variable)
      print(operand.index);
    else if (operand.kind == Operand::Static)
      out << module.statics[operand.index].name << '@' << operand.index;
    else
      print(operand.constant);
  }

  std::string codeName(uint32_t index) const {
    return module.functions[index].name + '$' + std::to_string(index);
  }

  void print(const Object &object) {
    switch (object.kind) {
    case Object::Constructor:
      out << object.con->name;
      break;
    case Object::Closure:
      out << (module.functions[object.index].isThunk ? "thunk " : "closure ");
      out << codeName(object.index);
      break;
    case Object::Selector:
      out << "selector " << object.index;
      break;
    case Object::Int:
    case Object::Double:
      out << "box";
      break;
    }
    printList(object.fields, " [", "]");
  }

  void printDetail(const Instruction &instruction) {
    if (const auto *call = instruction.as<form::Call>())
      out << ' ' << codeName(call->function);
    else if (const auto *load = instruction.as<form::Load>())
      out << " word " << load->word << " of";
    else if (const auto *prim = instruction.as<form::Prim>())
      out << ' ' << infoOf(prim->op).name;
    else if (const auto *ccall = instruction.as<form::CCall>())
      out << ' ' << ccall->function->symbol;
    else if (const auto *string = instruction.as<form::String>())
      printText(string->text);
    else if (const auto *fail = instruction.as<form::Fail>())
      printText(fail->message);
  }

  void print(const Instruction &instruction) {
    static constexpr const char *Forms[] = {
        "check", "allocate", "load",   "blackhole", "eval", "call",   "apply", "prim",
        "ccall", "string",   "return", "update",    "jump", "switch", "fail",  "unreachable"};
    static_assert(std::size(Forms) == std::variant_size_v<form::Any>);
    static constexpr const char *Positions[] = {"", "tail ", "await "};
    if (!instruction.results.empty())
      printList(instruction.results, "", " = ");
    out << Positions[static_cast<int>(instruction.position)] << Forms[instruction.form.index()];
    printDetail(instruction);
    if (!instruction.operands.empty())
      printList(instruction.operands, " ", "");
    if (!instruction.objects().empty())
      printList(instruction.objects(), " ", "");
    if (module.isSafepoint(instruction)) {
      printList(instruction.roots, " {", "}");
      printKeep(instruction.keep);
    }
  }

  void printSuccessors(const Block &block) {
    llvm::ArrayRef<SwitchCase> cases;
    if (const auto *choice = block.instructions.back().as<form::Switch>())
      cases = choice->cases;
    for (auto [i, successor] : llvm::enumerate(block.successors)) {
      out << (i == 0 ? " " : ", ");
      if (i < cases.size() && cases[i].con != nullptr)
        out << cases[i].con->name << ' ';
      else if (i < cases.size())
        out << cases[i].literal << "# ";
      out << "-> b" << successor->index;
    }
  }

  void printFunction(uint32_t index) {
    const Function &next = module.functions[index];
    function = &next;
    out << '\n' << (next.isPlain ? "plain " : "") << (next.isThunk ? "thunk " : "function ");
    out << codeName(index);
    printList(next.params, "(", ")");
    printKeep(next.keep);
    for (const auto &block : next.blocks) {
      out << "\nb" << block->index;
      if (!block->params.empty())
        printList(block->params, "(", ")");
      out << ':';
      for (const Instruction &instruction : block->instructions) {
        out << "\n  ";
        print(instruction);
      }
      printSuccessors(*block);
    }
    out << '\n';
  }
};

} // namespace

void print(const Module &module, llvm::raw_ostream &out) { ClosurePrinter(module, out).run(); }

} // namespace hrc::codegen
