"""Prints a program with one large match: matches.py SHAPE SIZE."""

import random
import sys


def enumeration(n: int) -> str:
    """All the constructors of a type but the last."""
    constructors = " | ".join(f"C{i}" for i in range(n))
    return f"data T = {constructors}\nf :: T -> Int\n" + "".join(
        f"f C{i} = {i}\n" for i in range(n - 1))


def over_booleans(n: int, rows: list[dict[int, bool]]) -> str:
    return f"f :: {'Bool -> ' * n}Int\n" + "".join(
        f"f {' '.join(str(row.get(i, '_')) for i in range(n))} = 0\n" for row in rows)


def diagonal(n: int) -> str:
    """Splitting the columns from left to right would make 2^n cases of this."""
    return over_booleans(n, [{i: True} for i in reversed(range(n))])


def formula(n: int) -> str:
    """Whether this is complete is a hard instance of 3-SAT."""
    dice = random.Random(1)
    return over_booleans(n, [{i: dice.random() < 0.5 for i in dice.sample(range(n), 3)}
                             for _ in range(4 * n)])


if __name__ == "__main__":
    shapes = {shape.__name__: shape for shape in (enumeration, diagonal, formula)}
    print(shapes[sys.argv[1]](int(sys.argv[2])), end="")
