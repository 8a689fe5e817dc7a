"""Prints a large `.fw` file of a named shape: large.py SHAPE SIZE."""

import sys


def binders(n: int) -> str:
    """Quantifiers between arrows, all of them used in the result."""
    signature = "".join(f"forall a{i} . a{i} -> " for i in range(n))
    result = "".join(f"a{i} -> " for i in range(n)) + "Int"
    lambdas = "".join(f"\\\\ a{i} . \\ (x :: a{i}) . " for i in range(n))
    uses = " @Int 0" * n + " 0" * n
    return f"f :: {signature}{result} = {lambdas}undefined @({result})\nx :: Int = f{uses}\n"


def doubling(n: int) -> str:
    """Two spellings of a type that has 2^n leaves as a tree and n nodes as a graph."""
    lines = ["type A0 :: * -> * = \\ a . a", "type B0 :: * -> * = \\ b . b"]
    for i in range(1, n + 1):
        lines.append(f"type A{i} :: * -> * = \\ a . A{i - 1} a -> A{i - 1} a")
        lines.append(f"type B{i} :: * -> * = \\ b . B{i - 1} b -> B{i - 1} b")
    return "\n".join(lines) + f"\nf :: A{n} Int -> B{n} Int = id @(A{n} Int)\n"


def tower(n: int) -> str:
    """Two spellings of a type that is 2^n deep even as a graph."""
    lines = ["type A0 :: * -> * = List", "type B0 :: * -> * = List"]
    for i in range(1, n + 1):
        lines.append(f"type A{i} :: * -> * = \\ a . A{i - 1} (A{i - 1} a)")
        lines.append(f"type B{i} :: * -> * = \\ b . B{i - 1} (B{i - 1} b)")
    lines.append(f"folded :: A{n} Int -> A{n - 1} (A{n - 1} Int) = id @(A{n} Int)")
    return "\n".join(lines) + f"\nunfolded :: A{n} Int -> B{n} Int = id @(A{n} Int)\n"


def lets(n: int) -> str:
    chain = "".join(f"let {{ x{i + 1} :: Int = x{i} }} in " for i in range(n))
    return f"x0 :: Int = {chain}x{n}\n"


def parentheses(n: int) -> str:
    return f"x :: Int = {'(' * n}1{')' * n}\n"


if __name__ == "__main__":
    shapes = {shape.__name__: shape for shape in (binders, doubling, tower, lets, parentheses)}
    print(shapes[sys.argv[1]](int(sys.argv[2])), end="")
