// Prints Core for `--emit-core`, one step a line:
//
//   Main.double = \ x ->
//     !x_1 <- eval x
//     #v <- UnboxInt !x_1
//     #v_1 <- IntAdd #v #v
//     BoxInt #v_1
//
// A variable's first character gives its Rep: `!` a Value, `#` a raw Int, `%` a raw Double, and
// none a Lazy. `<-` is a Bind. Names are numbered anew in each global, so that a change to one
// definition leaves the text of the others alone.
#include "erase/core/Core.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace hrc::core {

namespace {

/// Gives variables of one name the suffixes _1, _2 and so on.
class Names {
public:
  void print(const Var *var, raw_ostream &out) {
    auto [entry, isNew] = numbers.try_emplace(var, 0);
    if (isNew)
      entry->second = counts[var->name]++;
    out << var->name;
    if (entry->second != 0)
      out << '_' << entry->second;
  }

private:
  DenseMap<const Var *, unsigned> numbers;
  StringMap<unsigned> counts;
};

class Printer {
public:
  explicit Printer(raw_ostream &out) : out(out) {}

  void global(const Binding &binding) {
    locals = Names();
    globals.print(binding.var, out);
    out << " =";
    nested(binding.value);
    out << "\n\n";
  }

private:
  /// Deeper code is not indented further, so that the text stays linear in the program's size.
  static constexpr unsigned MaxDepth = 40;

  raw_ostream &out;
  Names globals, locals;
  unsigned depth = 0;

  void newline() { (out << '\n').indent(2 * std::min(depth, MaxDepth)); }

  void var(const Var *v) {
    if (v->isGlobal)
      return globals.print(v, out);
    static constexpr const char *sigils[] = {"", "!", "#", "%", "@"};
    out << sigils[static_cast<size_t>(v->rep)];
    locals.print(v, out);
  }

  void vars(Vars list) {
    for (const Var *v : list) {
      out << ' ';
      var(v);
    }
  }

  void character(int64_t code) {
    if (code >= ' ' && code <= '~')
      out << '\'' << static_cast<char>(code) << '\'';
    else
      out << "'\\" << code << '\'';
  }

  void atom(Atom a) {
    switch (a.kind()) {
    case Atom::Variable:
      return var(a.var());
    case Atom::RawInt:
    case Atom::Int:
      out << (a.kind() == Atom::RawInt ? "#" : "") << a.intValue();
      return;
    case Atom::Integer:
      out << a.intValue() << 'n';
      return;
    case Atom::RawDouble:
    case Atom::Double:
      out << (a.kind() == Atom::RawDouble ? "%" : "") << format("%#.9g", a.doubleValue());
      return;
    case Atom::Char:
      return character(a.intValue());
    case Atom::Nullary:
      out << a.constructor()->name;
      return;
    case Atom::World:
      out << "@world";
      return;
    }
  }

  void applied(StringRef head, Atoms args) {
    out << head;
    for (Atom a : args) {
      out << ' ';
      atom(a);
    }
  }

  void quoted(StringRef head, StringRef text) {
    out << head << " \"";
    out.write_escaped(text) << '"';
  }

  /// Prints what follows `=`, `<-` or `->`: on the same line if it takes only one.
  void nested(const Expr *e) {
    bool isBlock = isa<Let, Bind, Case, Join>(e);
    depth += isBlock;
    if (isBlock)
      newline();
    else
      out << ' ';
    expr(e);
    depth -= isBlock;
  }

  void let(const Let *e) {
    for (const Binding &binding : e->bindings) {
      out << (!e->recursive ? "let " : &binding == e->bindings.begin() ? "letrec " : "and ");
      var(binding.var);
      out << (isAllocation(binding.value) ? " =" : " = thunk");
      nested(binding.value);
      newline();
    }
    expr(e->body);
  }

  void bind(const Bind *e) {
    for (const Var *v : e->vars) {
      var(v);
      out << ' ';
    }
    out << "<-";
    nested(e->value);
    newline();
    expr(e->body);
  }

  void caseOf(const Case *e) {
    applied("case", e->scrutinee);
    ++depth;
    for (const Alt &alt : e->alts) {
      newline();
      if (alt.con)
        out << alt.con->name;
      else
        out << alt.literal;
      vars(alt.fields);
      out << " ->";
      nested(alt.body);
    }
    if (e->fallback) {
      newline();
      out << "_ ->";
      nested(e->fallback);
    }
    --depth;
  }

  void join(const Join *e) {
    for (const JoinPoint &point : e->points) {
      out << (!e->recursive ? "join " : &point == e->points.begin() ? "loop " : "and ");
      locals.print(point.label, out);
      vars(point.params);
      out << " =";
      nested(point.body);
      newline();
    }
    expr(e->body);
  }

  void expr(const Expr *e) {
    switch (e->kind) {
    case Kind::Return:
      return applied("return", cast<Return>(e)->values);
    case Kind::Eval:
      return applied("eval", cast<Eval>(e)->value);
    case Kind::App:
      atom(cast<App>(e)->callee);
      return applied("", cast<App>(e)->args);
    case Kind::Prim:
      return applied(infoOf(cast<Prim>(e)->op).name, cast<Prim>(e)->args);
    case Kind::CCall:
      out << "ccall ";
      return applied(cast<CCall>(e)->function->symbol, cast<CCall>(e)->args);
    case Kind::Construct:
      out << "new ";
      return applied(cast<Construct>(e)->con->name, cast<Construct>(e)->args);
    case Kind::String:
      quoted("string", cast<String>(e)->text);
      return applied("", cast<String>(e)->tail);
    case Kind::Lambda:
      out << '\\';
      vars(cast<Lambda>(e)->params);
      out << " ->";
      return nested(cast<Lambda>(e)->body);
    case Kind::Let:
      return let(cast<Let>(e));
    case Kind::Bind:
      return bind(cast<Bind>(e));
    case Kind::Case:
      return caseOf(cast<Case>(e));
    case Kind::Join:
      return join(cast<Join>(e));
    case Kind::Jump:
      out << "jump ";
      locals.print(cast<Jump>(e)->label, out);
      return applied("", cast<Jump>(e)->args);
    case Kind::Fail:
      return quoted("fail", cast<Fail>(e)->message);
    case Kind::Unreachable:
      out << "unreachable";
      return;
    }
  }
};

} // namespace

void print(const Program &program, raw_ostream &out) {
  Printer printer(out);
  for (const Binding &global : program.globals)
    printer.global(global);
}

} // namespace hrc::core
