#include "elab/search/Search.h"
#include "elab/classes/Defaulting.h"
#include "elab/search/Choices.h"
#include "elab/search/Generalisation.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::elab {

namespace {

/// Real programs need few suppositions at once, and each more multiplies the cost of a mistake.
constexpr unsigned MaxSuppositions = 2;

enum class Move : uint8_t { Advanced, Failed, AllClosed };

Move advancedIf(bool hasSucceeded) { return hasSucceeded ? Move::Advanced : Move::Failed; }

struct Blame {
  uint64_t failure = 0;
  uint32_t progress = 0;
};

struct Choice {
  Waiting *waiting;
  llvm::ArrayRef<Option> options;
  const Reason *why; // the options are what they are
  size_t trailMark, observerMark;
  Agenda::State agenda;
  uint32_t first;
  uint32_t tried = 0;
  /// The earlier choices that had a part in the failures of the options tried.
  std::vector<uint32_t> conflict = {};
  Blame blame = {};

  uint32_t current() const { return (first + tried) % options.size(); }
};

class Search {
public:
  Search(Prover &prover, uint64_t stopAt)
      : prover(prover), agenda(prover.agenda), store(prover.store), observer(prover.observer),
        stopAt(stopAt) {}

  SearchResult run() {
    while (store.step()) {
      const Move move = makeMove();
      if (store.isOutOfSteps())
        break;
      if (move == Move::AllClosed) {
        result.form = SearchResult::Form::Found;
        return result;
      }
      if (move == Move::Failed && !recover())
        break;
    }
    result.form =
        store.isOutOfSteps() ? SearchResult::Form::OutOfSteps : SearchResult::Form::Failed;
    return result;
  }

private:
  Move makeMove() {
    if (observer)
      observer->solutions();
    agenda.wake();
    if (prover.followsPaper())
      if (Waiting *waiting = agenda.takeWaiting(Urgency::Late))
        return advancedIf(decide(*waiting));
    if (const Goal *goal = agenda.pop())
      return advancedIf(runGoal(prover, *goal));
    if (Waiting *waiting = agenda.takeWaiting(Urgency::Never))
      return advancedIf(decide(*waiting));
    return settle();
  }

  /// Nothing can move, and nothing is left to choose.
  Move settle() {
    // A constraint is open only if nothing says more, and a goal that was put off might have.
    store.why = nullptr;
    const Goal *parked = dependOnParkedGoals();
    if (const Region *region = agenda.state.region; region && (!parked || region->goal))
      return advancedIf(closeRegion(prover, /*isFinished=*/!parked));
    switch (applyDefaults(prover)) {
    case Defaults::Applied:
      return Move::Advanced;
    case Defaults::Failed:
      return Move::Failed;
    case Defaults::NoneApply:
      break;
    }
    if (parked)
      return advancedIf(blameParked(*parked));
    return requireNoAmbiguity(prover) ? Move::AllClosed : Move::Failed;
  }

  bool decide(Waiting &waiting) {
    const OptionList options = optionsOf(prover, waiting.goal);

    if (options.empty())
      return undetermined(waiting.goal);
    if (options.size() == 1)
      return takeOption(prover, waiting, options.front(), store.why);
    choices.push_back({.waiting = &waiting,
                       .options = store.copy(llvm::ArrayRef(options)),
                       .why = store.why,
                       .trailMark = store.mark(),
                       .observerMark = observer ? observer->mark() : 0,
                       .agenda = agenda.state,
                       .first = waiting.firstOption});
    return takeCurrent();
  }

  bool takeCurrent() {
    const Choice &choice = choices.back();
    const Option option = choice.options[choice.current()];
    if (observer)
      observer->choice(choice.waiting->goal, option);
    const auto index = static_cast<uint32_t>(choices.size() - 1);
    return takeOption(prover, *choice.waiting, option, store.make<Reason>(nullptr, nullptr, index));
  }

  bool undetermined(const Goal &goal) { return fail(prover, Failure::Form::Undetermined, goal); }

  /// Gives the earliest goal that was put off and is still open, if there is one.
  const Goal *dependOnParkedGoals() {
    const Goal *earliest = nullptr;
    for (const Agenda::Parked *parked = agenda.state.parked; parked; parked = parked->next) {
      store.step();
      if (parked->waiting->isPending) {
        store.dependOn(parked->why);
        earliest = &parked->waiting->goal;
      }
    }
    return earliest;
  }

  bool blameParked(const Goal &goal) {
    // No reason records that an unknown was left unsolved. The paper's rules have no way round
    // that, so under them every choice is suspect.
    if (prover.followsPaper())
      for (uint32_t index = 0; index < choices.size(); ++index)
        store.dependOn(store.make<Reason>(nullptr, nullptr, index));
    return undetermined(goal);
  }

  /// Goes back until some choice has an option that gets past its first move.
  bool recover() {
    while (!store.isOutOfSteps()) {
      if (observer)
        observer->failure(prover.failure);
      if (++failures == stopAt || !jumpBack())
        return false;
      if (takeCurrent())
        return true;
    }
    return false;
  }

  /// Restores the latest choice in the failure's conflict that has an option left, and selects it.
  bool jumpBack() {
    const bool isInformative = prover.failure.form != Failure::Form::Undetermined;
    Blame blame{failures, isInformative ? agenda.state.progress : 0};
    std::vector<uint32_t> conflict;
    store.collect(store.why, conflict);
    for (;;) {
      llvm::sort(conflict);
      conflict.erase(llvm::unique(conflict), conflict.end());
      result.failure = blame.failure;
      if (conflict.empty())
        return false;
      dropChoicesAfter(conflict.back());
      conflict.pop_back();

      Choice &choice = choices.back();
      record(choice, blame, conflict);
      if (selectNext(choice)) {
        restore(choice);
        return true;
      }
      blame = choice.blame;
      conflict = std::move(choice.conflict);
      store.collect(choice.why, conflict);
      choice.waiting->firstOption = 0;
      choices.pop_back();
    }
  }

  void dropChoicesAfter(uint32_t index) {
    for (; choices.size() > index + 1; choices.pop_back()) {
      const Choice &dropped = choices.back();
      dropped.waiting->firstOption = dropped.current();
    }
  }

  /// A choice is blamed for the failure of the option that got furthest. Supposing a `forall` only
  /// puts a failure off, so that does not count as getting further.
  void record(Choice &choice, Blame blame, llvm::ArrayRef<uint32_t> conflict) {
    const Option failed = choice.options[choice.current()];
    if (choice.blame.failure == 0 ||
        (!failed.supposesForall() && blame.progress > choice.blame.progress))
      choice.blame = blame;
    if (failed.supposesForall() && choice.tried == 0)
      choice.blame.progress = 0;
    result.hasBacktracked = true;
    result.hasRetriedGuess |= failed.form == Option::Form::Guess;
    if (++choice.waiting->retries > mostRetries) {
      mostRetries = choice.waiting->retries;
      result.mostRetried = spanOf(choice.waiting->goal);
    }

    std::vector<uint32_t> merged;
    std::set_union(choice.conflict.begin(), choice.conflict.end(), conflict.begin(), conflict.end(),
                   std::back_inserter(merged));
    choice.conflict = std::move(merged);
    store.spend(choice.conflict.size() / 4);

    // Should the steps run out, the earliest choice still in trouble knows the original failure.
    const auto troubled =
        llvm::find_if(choice.conflict, [&](uint32_t index) { return choices[index].tried > 0; });
    result.failure =
        (troubled == choice.conflict.end() ? choice : choices[*troubled]).blame.failure;
  }

  bool selectNext(Choice &choice) {
    const auto suppositions = llvm::count_if(choice.conflict, [&](uint32_t index) {
      return choices[index].options[choices[index].current()].supposesForall();
    });
    while (++choice.tried < choice.options.size())
      if (suppositions < MaxSuppositions || !choice.options[choice.current()].supposesForall())
        return true;
    return false;
  }

  void restore(Choice &choice) {
    if (observer) {
      observer->abandon(choice.observerMark);
      choice.observerMark = observer->mark();
    }
    store.undo(choice.trailMark);
    agenda.state = choice.agenda;
  }

  Prover &prover;
  Agenda &agenda;
  Store &store;
  Observer *observer;
  uint64_t stopAt;
  std::vector<Choice> choices;
  uint64_t failures = 0;
  uint32_t mostRetries = 0;
  SearchResult result;
};

} // namespace

SearchResult search(Prover &prover, uint64_t stopAt) { return Search(prover, stopAt).run(); }

} // namespace hrc::elab
