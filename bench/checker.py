#!/usr/bin/env python3
"""Measures how the cost of `hrc check` grows with the size of a program.

Each shape is checked at one size and at ten times that. The table gives the best time and the peak
memory of several runs, and the ratios between the sizes. `checker.py --print SHAPE N` prints one of
the programs.
"""
import argparse
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

COMMON = r"""module growth where
prog infixr 9 .
data A :: * where
  A :: A
data B :: * where
  B :: B
data List :: * -> * where
  Nil :: forall a . List a
  Cons :: forall a . a -> List a -> List a
type N :: * = forall x . (x -> x) -> x -> x
id :: forall a . a -> a
id x = x
(.) :: forall a b c . (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)
next :: N -> N
next n = \ f o -> f (n f o)
plus :: N -> N -> N
plus n m = n next m
primitive keep :: forall p . p A -> p A
"""


def wide(size: int) -> str:
    calls = (f"f{i} :: N -> N\nf{i} n = plus (next n) (f{i - 1} n)\n" for i in range(1, size))
    return "f0 :: N -> N\nf0 n = n\n" + "".join(calls)


def single(signature: str, body: str) -> str:
    return f"t :: {signature}\nt = {body}\n"


def nest(opening: str, core: str, closing: str, size: int) -> str:
    return opening * size + core + closing * size


def lets(size: int) -> str:
    chain = "".join(f"let x{i + 1} = id x{i} in " for i in range(size))
    return single("A -> A", f"\\ x0 -> {chain}x{size}")


def choices(size: int, last: str) -> str:
    callee = f"primitive many :: {'A -> ' * (size + 1)}A\n"
    return callee + single("A", f"many {'(keep A) ' * size}{last}")


def classes(size: int) -> str:
    """Each class has an instance of its own type, a superclass in common, and a use."""
    base = "class Base a where base :: a -> Int\n"
    return base + "".join(
        f"data T{i} a = T{i} a deriving (Eq, Show)\n"
        f"class Base a => C{i} a where m{i} :: a -> Int\n"
        f"instance Base (T{i} a) where base _ = {i}\n"
        f"instance Show a => C{i} (T{i} a) where m{i} x = base x + length (show x)\n"
        f"u{i} :: Int\nu{i} = m{i} (T{i} [True])\n" for i in range(size))


def local_functions(size: int) -> str:
    chain = "".join(f"    h{i + 1} x = h{i} x + h{i} 1\n" for i in range(size))
    return single("Int", f"h{size} 0\n  where\n    h0 x = x\n{chain}")


def operators(size: int, last: str) -> str:
    return single("String", f"show ({'1 + ' * size}{last})")


def statements(size: int, last: str) -> str:
    lines = "".join(f"  x{i} <- return {i}\n" for i in range(size))
    return single("IO ()", f"do\n{lines}  {last}")


class Shape(NamedTuple):
    generate: Callable[[int], str]
    size: int = 1000
    is_wrong: bool = False


SHAPES = {
    "wide": Shape(wide, size=5000),
    "ids": Shape(lambda n: single("forall a . a -> a", " ".join(["id"] * n))),
    "compose": Shape(lambda n: single("N -> N", " . ".join(["next"] * n))),
    "list": Shape(lambda n: single("List (forall a . a -> a)", nest("Cons id (", "Nil", ")", n))),
    "lets": Shape(lets),
    "choices": Shape(lambda n: choices(n, "A")),
    "classes": Shape(classes, size=300),
    "locals": Shape(local_functions),
    "numbers": Shape(lambda n: operators(n, "1"), size=2000),
    "do": Shape(lambda n: statements(n, "print x0"), size=2000),
    "wrong-numbers": Shape(lambda n: operators(n, "(not 'a')"), 2000, True),
    "wrong-do": Shape(lambda n: statements(n, "putStrLn (not x0)"), 2000, True),
    "wrong": Shape(lambda n: choices(n, "B"), is_wrong=True),
    "wrong-deep": Shape(lambda n: single("N", nest("id (next (", "B", "))", n)), 500, True),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    lines: int


def measure(hrc: Path, shape: Shape, size: int, runs: int) -> Cost:
    text = COMMON + shape.generate(size)
    with tempfile.TemporaryDirectory() as folder:
        source, errors = Path(folder, "growth.hr"), Path(folder, "errors")
        source.write_text(text)
        redirect = [(os.POSIX_SPAWN_OPEN, 2, errors, os.O_WRONLY | os.O_CREAT, 0o600)]
        command = [str(hrc), "check", str(source)]
        costs = []
        for _ in range(runs):
            start = time.perf_counter()
            child = os.posix_spawn(hrc, command, os.environ, file_actions=redirect)
            _, status, usage = os.wait4(child, 0)
            seconds = time.perf_counter() - start
            costs.append(Cost(seconds, usage.ru_maxrss / 1024, text.count("\n")))
        is_rejected = "error: expected" in errors.read_text()
        if is_rejected != shape.is_wrong or (status != 0) != shape.is_wrong:
            sys.exit(f"wrong verdict at size {size}:\n{errors.read_text()[:500]}")
    return min(costs)


def print_table(hrc: Path, runs: int) -> None:
    print("| Shape | Sizes | Time (ms) | Ratio | Memory (MB) | Ratio |")
    print("| --- | --- | --- | --- | --- | --- |")
    lines_a_second = 0.0
    for name, shape in SHAPES.items():
        small, large = (measure(hrc, shape, size, runs) for size in (shape.size, 10 * shape.size))
        print(f"| `{name}` | {shape.size:,} → {10 * shape.size:,} "
              f"| {1000 * small.seconds:.0f} → {1000 * large.seconds:.0f} "
              f"| {large.seconds / small.seconds:.1f} "
              f"| {small.megabytes:.0f} → {large.megabytes:.0f} "
              f"| {large.megabytes / small.megabytes:.1f} |", flush=True)
        if name == "wide":
            lines_a_second = large.lines / large.seconds
    print(f"\n`wide` is checked at {round(lines_a_second, -3):,.0f} lines a second.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hrc", type=Path, default=Path(__file__).parents[1] / "build/bin/hrc")
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--print", nargs=2, metavar=("SHAPE", "N"), dest="wanted")
    options = parser.parse_args()
    if options.wanted:
        print(COMMON + SHAPES[options.wanted[0]].generate(int(options.wanted[1])), end="")
    else:
        print_table(options.hrc, options.runs)


if __name__ == "__main__":
    main()
