"""`large.py SHAPE SIZE` prints a program that is large in one way."""

import sys


def program(shape: str, n: int) -> str:
    match shape:
        case "calls":
            return "main = print " + "(succ " * n + "0" + ")" * n
        case "lets":
            return "main = let x = 0 in " + "case x + 1 of x -> " * n + "print x"
        case "ifs":
            tests = "".join(f"if x == {i} then {2 * i} else " for i in range(n))
            return f"f x = {tests}0\nmain = getLine >>= print . f . read"
        case "list":
            return f"main = print (length {list(range(n))})"
        case "do":
            return "main = do" + "\n  putChar 'x'" * n
        case "synonyms":  # two towers, whose tops are equal only when written out
            return "\n".join([
                *(f"type {t}0 a = (a, a)" for t in "AB"),
                *(f"type {t}{i + 1} a = {t}{i} ({t}{i} a)" for t in "AB" for i in range(n)),
                f"same :: A{n} Int -> B{n} Int",
                "same x = x",
            ])
        case "inferred":  # each type is the square of the one before
            return "f0 x = (x, x)\n" + "".join(f"f{i + 1} x = f{i} (f{i} x)\n" for i in range(n))
        case "kinds":
            fields = " ".join(f"(a{i + 1} a{i} a{i})" for i in range(n))
            return f"data T {' '.join(f'a{i}' for i in range(n + 1))} = T {fields}"
        case "patterns":  # a decision tree that tests nothing twice would have 2^n leaves
            def row(i: int) -> str:
                return " ".join("True" if j % n == i else "_" for j in range(2 * n))
            return "\n".join([
                *(f"f {row(i)} = {i + 1}" for i in range(n)),
                "main = do",
                "  k <- fmap read getLine",
                f"  print (f {' '.join(f'(k == {j % n + 1})' for j in range(2 * n))})",
            ])
    raise ValueError(shape)


if __name__ == "__main__":
    print(program(sys.argv[1], int(sys.argv[2])))
