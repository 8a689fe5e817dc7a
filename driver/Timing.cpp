// Adds up time by the name of the step, and prints the steps in the order of their first run.
#include "driver/Timing.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::driver {

void Timing::measure(llvm::StringRef step, llvm::function_ref<void()> run) {
  charge(current);
  llvm::StringRef outer = std::exchange(current, step);
  run();
  charge(step);
  current = outer;
}

void Timing::charge(llvm::StringRef step) {
  Clock::time_point now = Clock::now();
  Clock::duration time = now - std::exchange(last, now);
  auto known = llvm::find_if(steps, [&](const Step &other) { return other.name == step; });
  if (known == steps.end())
    steps.push_back({step.str(), time});
  else
    known->time += time;
}

void Timing::print(llvm::raw_ostream &out) const {
  auto printRow = [&](llvm::StringRef name, std::chrono::duration<double, std::milli> time) {
    out << llvm::format("%10.2f ms  ", time.count()) << name << '\n';
  };
  Clock::duration total{};
  for (const Step &step : steps) {
    printRow(step.name, step.time);
    total += step.time;
  }
  printRow("total", total);
}

} // namespace hrc::driver
