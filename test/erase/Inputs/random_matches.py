"""Writes a program of random equations and calls, and the output that Haskell's rules predict.

Every node of an argument prints its number when it is evaluated, so the output shows which equation
was chosen, what its variables were bound to, and what was evaluated on the way, in order.

Usage: random_matches.py SEED PROGRAM EXPECTED
"""

import itertools
import random
import sys
from dataclasses import dataclass
from pathlib import Path

ARITIES = {"A": 0, "B": 0, "One": 1, "Two": 2}
HEADER = """\
import Debug.Trace
data T = A | B | One T | Two T T | N !Int
node :: Int -> T -> T
node number = trace (show number)
answer :: Int -> T -> IO ()
answer row bound = traceIO ("row " ++ show row) >> (return $! bound) >> return ()
"""

numbers = itertools.count()


@dataclass
class Tree:
    """A value or a pattern. `head` is a constructor, or `_`, `!`, `~` or `x@`."""

    head: str
    parts: list["Tree"]
    number: int = -1

    def __str__(self) -> str:
        if self.head in ("!", "~", "x@"):
            return f"({self.head}{self.parts[0]})"
        text = " ".join([self.head, *map(str, self.parts)])
        return f"({text})" if self.number < 0 else f"(node {self.number} ({text}))"


def constructor(depth: int) -> tuple[str, int]:
    head = random.choice(["A", "B", "N 0", "N 1"] + ["One", "Two"] * 2 * min(depth, 1))
    return head, ARITIES.get(head, 0)


def value(depth: int) -> Tree:
    head, arity = constructor(depth)
    return Tree(head, [value(depth - 1) for _ in range(arity)], next(numbers))


def pattern(depth: int, names: list[str]) -> Tree:
    """`names` holds the variable, until some part of the equation has bound it."""
    chance = random.random()
    if chance < 0.1 and names:
        return Tree(names.pop(), [pattern(depth, names)])
    if chance < 0.2:
        return Tree("!", [pattern(depth, names)]) if chance < 0.16 else Tree("~", [pattern(1, [])])
    if chance < 0.6:
        return Tree("_", [])
    head, arity = constructor(depth)
    return Tree(head, [pattern(depth - 1, names) for _ in range(arity)])


class Call:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.bound: Tree | None = None

    def evaluate(self, subject: Tree) -> None:
        if str(subject.number) not in self.lines:
            self.lines.append(str(subject.number))

    def matches(self, wanted: Tree, subject: Tree) -> bool:
        if wanted.head in ("_", "~"):
            return True
        if wanted.head == "x@":
            self.bound = subject
            return self.matches(wanted.parts[0], subject)
        self.evaluate(subject)
        if wanted.head == "!":
            return self.matches(wanted.parts[0], subject)
        return wanted.head == subject.head and all(map(self.matches, wanted.parts, subject.parts))

    def run(self, rows: list[tuple[list[Tree], str]], arguments: list[Tree]) -> list[str]:
        for index, (patterns, guard) in enumerate(rows):
            self.bound = None
            if all(map(self.matches, patterns, arguments)) and ">" not in guard:
                self.lines.append(f"row {index}")
                if self.bound:
                    self.evaluate(self.bound)
                break
        return self.lines


def main() -> None:
    random.seed(int(sys.argv[1]))
    source, calls, expected = [HEADER], ["main :: IO ()\nmain = do"], []
    for function in range(12):
        width = random.randint(1, 6)
        rows = []
        for index in range(random.randint(1, 25)):
            names = ["x@"]
            patterns = [pattern(2, names) for _ in range(width)]
            guard = random.choice(["", "", "", "| 0 < 1", "| 0 > 1"])
            rows.append((patterns, guard))
            left = " ".join(map(str, patterns))
            source.append(f"f{function} {left} {guard} = answer {index} {'A' if names else 'x'}")
        source.append(f"f{function} {'_ ' * width}= answer {len(rows)} A")
        rows.append(([], ""))
        for _ in range(5):
            arguments = [value(2) for _ in range(width)]
            calls.append(f"  f{function} {' '.join(map(str, arguments))}")
            expected += Call().run(rows, arguments)
    Path(sys.argv[2]).write_text("\n".join(source + calls) + "\n", encoding="utf-8")
    Path(sys.argv[3]).write_text("\n".join(expected) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
