#include "elab/report/Trace.h"
#include "elab/report/Errors.h"
#include "elab/report/TermPrinter.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::elab {

void Trace::remark(const ast::Expr *expr, std::string text) {
  entries.push_back({Entry::Form::Remark, expr, std::move(text)});
}

void Trace::goal(const ast::Expr *expr, const Type *type) {
  entries.push_back({Entry::Form::Goal, expr, outline(expr) + " : " + printer.show(type)});
}

void Trace::rule(const ast::Expr *expr, llvm::StringRef name) {
  entries.push_back({Entry::Form::Rule, expr, name.str()});
}

void Trace::abstraction(const ast::Expr *expr, const Type *variableOrConstraint) {
  const bool isVariable = llvm::isa<Eigen>(variableOrConstraint);
  remark(expr, (isVariable ? "abstract " : "assume ") + printer.show(variableOrConstraint));
}

void Trace::instantiation(const ast::Expr *expr, const Type *instance) {
  remark(expr, "instantiate to " + printer.show(instance));
}

void Trace::instance(const ConstraintGoal &goal, const InstanceInfo &instance) {
  const bool isStructural = &instance == instance.owner->structural;
  remark(goal.expr,
         printer.show(goal.evidence->constraint) +
             (isStructural
                  ? " is structural"
                  : " by instance " + TypePrinter(store, environment).showInstance(instance)));
}

void Trace::solutions() {
  for (const Unknown *unknown : store.justSolved) {
    const std::string name = printer.nameOf(unknown);
    remark(unknown->solvedAt, name + " := " + printer.show(unknown->solution));
  }
}

static std::string describeGuess(Guess guess) {
  switch (guess.form) {
  case Guess::Form::Curry:
    return "match head with head";
  case Guess::Form::Project:
    return "project argument " + std::to_string(guess.argument + 1);
  case Guess::Form::Constant:
    return "take a constant function";
  case Guess::Form::Imitate:
    return "imitate";
  }
  llvm_unreachable("invalid form");
}

std::string Trace::describe(const Goal &goal, Option option) {
  auto quantifiers = [&](const std::string &verb, const Type *type) {
    if (option.count == 0)
      return "keep " + printer.show(type) + " as it is";
    const std::string count = option.count == Option::All ? "all" : std::to_string(option.count);
    return verb + " " + count + " of the quantifiers of " + printer.show(type);
  };
  switch (option.form) {
  case Option::Form::Proceed:
    return goal.form == Goal::Form::Block ? "pass the forall inwards" : "suppose no forall here";
  case Option::Form::Instantiate:
    return quantifiers("instantiate", llvm::cast<CallGoal>(goal).found);
  case Option::Form::Abstract:
    return quantifiers("abstract", llvm::cast<TermGoal>(goal).expected);
  case Option::Form::AwaitFound:
  case Option::Form::AwaitExpected:
  case Option::Form::Wait:
    return "wait for a forall from elsewhere";
  case Option::Form::AwaitHead:
    return "wait for a forall, and check the arguments meanwhile";
  case Option::Form::InventFound:
  case Option::Form::InventExpected:
    return "make up a forall";
  case Option::Form::Generalise:
    return "generalise the term";
  case Option::Form::Unrefine:
    return "take the variable that this branch has refined";
  case Option::Form::Guess: {
    const auto &equation = llvm::cast<EquationGoal>(goal);
    const auto [found, expected] = printer.showBoth(equation.found, equation.expected);
    return describeGuess(option.guess) + " in " + found + " = " + expected;
  }
  }
  llvm_unreachable("invalid form");
}

void Trace::choice(const Goal &goal, Option option) {
  const auto form =
      option.form == Option::Form::Proceed ? Entry::Form::Routine : Entry::Form::Remark;
  entries.push_back({form, goal.expr, "choose: " + describe(goal, option)});
}

void Trace::failure(const Failure &failure) {
  solutions();
  Diagnostics scratch;
  reportFailure(failure, store, environment, module, printer, scratch);
  const llvm::StringRef message = scratch.all().front().message;
  remark(failure.goal->expr, "fails: " + message.split('\n').first.str());
}

void Trace::abandon(size_t mark) {
  const auto first = entries.begin() + static_cast<ptrdiff_t>(mark);
  Entry branch{Entry::Form::Abandoned, first->expr, first->text};
  branch.text.replace(0, branch.text.find(':'), "abandoned");
  std::move(first + 1, entries.end(), std::back_inserter(branch.abandoned));
  entries.erase(first, entries.end());
  entries.push_back(std::move(branch));
}

/// The entries, filed under their terms.
class Trace::Tree {
public:
  Tree(const std::vector<Entry> &entries, const ast::Expr *root, Facts &facts, bool withAbandoned,
       llvm::raw_ostream &out)
      : withAbandoned(withAbandoned), out(out) {
    for (const Entry &entry : entries) {
      Node &node = nodes[entry.expr ? entry.expr : root];
      if (entry.form == Entry::Form::Goal)
        node.goal = entry.text;
      else if (entry.form == Entry::Form::Rule)
        node.rule = entry.text;
      else
        node.remarks.push_back(&entry);
    }
    for (auto &[expr, node] : nodes) {
      if (node.goal.empty())
        node.goal = outline(expr);
      const ast::Expr *parent = facts[expr].parent;
      while (parent && !nodes.contains(parent))
        parent = facts[parent].parent;
      if (parent)
        nodes[parent].children.emplace_back(facts[expr].order, expr);
    }
  }

  void print(const ast::Expr *expr, unsigned depth) {
    Node &node = nodes[expr];
    line(depth) << "[" << (node.rule.empty() ? "open" : node.rule) << "] " << node.goal << '\n';
    for (const Entry *entry : node.remarks)
      printRemark(*entry, depth + 2);
    llvm::sort(node.children);
    for (auto [order, child] : node.children)
      print(child, depth + 1);
  }

private:
  struct Node {
    std::string goal, rule;
    std::vector<const Entry *> remarks;
    std::vector<std::pair<uint32_t, const ast::Expr *>> children;
  };

  /// Past some depth lines stop moving right, or the output would be quadratic.
  llvm::raw_ostream &line(unsigned depth) { return out.indent(2 * std::min(depth, 60U)); }

  void printRemark(const Entry &entry, unsigned depth) {
    if (entry.form == Entry::Form::Rule || (entry.form != Entry::Form::Remark && !withAbandoned))
      return;
    line(depth) << entry.text << '\n';
    for (const Entry &inner : entry.abandoned)
      printRemark(inner, depth + 1);
  }

  llvm::MapVector<const ast::Expr *, Node> nodes;
  bool withAbandoned;
  llvm::raw_ostream &out;
};

void Trace::print(const ast::Expr *root, Facts &facts, bool withAbandoned,
                  llvm::raw_ostream &out) const {
  Tree(entries, root, facts, withAbandoned, out).print(root, 0);
}

} // namespace hrc::elab
