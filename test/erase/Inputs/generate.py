"""Prints a program of a given shape and size, whose Core could be far larger than its source."""

import random
import sys
from collections.abc import Callable, Iterator


def diagonal(size: int) -> Iterator[str]:
    """Each equation tests two columns of its own, so a plain decision tree doubles with each."""
    for row in range(size):
        cells = ["True" if column // 2 == row else "_" for column in range(2 * size)]
        yield f"f {' '.join(cells)} = {row}"
    yield f"f {' '.join(['_'] * 2 * size)} = -1"
    yield f"main = f {' '.join(['True False'] * (size - 1))} True True"


def clauses(size: int) -> Iterator[str]:
    """Matching these rows is as hard as satisfying a formula."""
    chance = random.Random(1)
    yield "f :: [Bool] -> Int"
    for row in range(size):
        cells = ["_"] * 30
        for column in chance.sample(range(30), 3):
            cells[column] = chance.choice(["True", "False"])
        yield f"f [{', '.join(cells)}] | odd {row} = {row}"
    yield "f _ = -1"
    yield "main = f (replicate 30 True)"


def strings(size: int) -> Iterator[str]:
    yield "f :: String -> Int"
    yield from (f'f "word{row}" = {row}' for row in range(size))
    yield f'main = f "word{size - 1}"'


def constructors(size: int) -> Iterator[str]:
    """A pair of values of a wide type has the square of its constructors as cases."""
    yield "data T = " + " | ".join(f"C{tag} Int" for tag in range(size))
    yield from (f"f (C{tag} _) (C{tag} _) = {tag}" for tag in range(size))
    yield "f _ _ = -1"
    yield f"main = (f (C1 0) (C1 0), C1 0 < C{size - 1} 0, C2 (-1))"


def bindings(size: int) -> Iterator[str]:
    """Each variable of a lazy pattern could match the whole pattern for itself."""
    names = ", ".join(f"x{index}" for index in range(size))
    yield f"main = let [{names}] = [1 .. {size}] in sum [{names}]"


def copies(size: int) -> Iterator[str]:
    """Each function calls the next at two types, so there could be a copy for each path."""
    for level in range(size):
        yield f"f{level} :: a -> Bool"
        yield f"f{level} x = f{level + 1} [x] || f{level + 1} (Just x)"
    yield f"f{size} :: a -> Bool"
    yield f"f{size} x = x == x"
    yield "main = f0 'a'"


def synonyms(size: int) -> Iterator[str]:
    """The types unfold to exponentially many different parts, in depth and in width."""
    yield "type Deep0 a = [a]"
    yield "type Wide0 a = Maybe a"
    for level in range(size):
        yield f"type Deep{level + 1} a = Deep{level} (Deep{level} a)"
        yield f"type Wide{level + 1} a = Either (Wide{level} [a]) (Wide{level} (Maybe a))"
    yield f"data Box = Box (Deep{size} Int) [Wide{size} Int]"
    yield f"main = (Box [[]] [], Box [] [] == Box [] [], [] :: [Wide{size} Char])"


SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    shape.__name__: shape
    for shape in [diagonal, clauses, strings, constructors, bindings, copies, synonyms]
}

if __name__ == "__main__":
    print("\n".join(SHAPES[sys.argv[1]](int(sys.argv[2]))))
