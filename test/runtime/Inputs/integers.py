"""Writes pairs of integers around the word boundaries, and what integers.hs must print for them.

integers.py COUNT INPUT EXPECTED. Python's own integers are the oracle.
"""
import math
import random
import sys
from pathlib import Path

EDGES = [0, 3, 30, 53, 58, 59, 60, 62, 63, 64, 65, 127, 128, 200]


def wrapped(n: int) -> int:
    return (n + 2**63) % 2**64 - 2**63


def results(a: int, b: int) -> list[int]:
    count = b % 140
    numbers = [a + b, a - b, a * b, a * a, -a, abs(a), a & b, a | b, a ^ b, ~a, math.gcd(a, b),
               a << count, a >> count, a + 1, 3 * a, a % 8, a // 7, wrapped(a), a % 2**64,
               int(float(a)), a.bit_count() * (-1 if a < 0 else 1)]
    numbers += map(int, [a < b, a <= b, a == b, 5 < a, a <= -3, a >> count & 1 == 1])
    if b != 0:
        quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        numbers += [quotient, a - quotient * b, a // b, a % b, *divmod(a, b)]
        numbers += (a / b).as_integer_ratio()
    return numbers


def main(count: str, given: str, expected: str) -> None:
    source = random.Random(1)
    edges = [sign * (2**power + near) for power in EDGES for near in (-1, 0, 1) for sign in (1, -1)]
    others = [source.getrandbits(source.randrange(1, 300)) * source.choice([1, -1])
              for _ in range(20)]
    pairs = [(a, b) for a in edges + others for b in edges + others]
    pairs = source.sample(pairs, min(int(count), len(pairs)))
    Path(given).write_text("".join(f"{a} {b}\n" for a, b in pairs))
    Path(expected).write_text("".join(" ".join(map(str, results(*pair))) + "\n" for pair in pairs))


if __name__ == "__main__":
    main(*sys.argv[1:])
