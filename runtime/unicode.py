"""Writes the tables of Unicode.cpp from Python's Unicode database: unicode.py OUTPUT."""
import sys
import unicodedata
from collections.abc import Callable
from pathlib import Path

# In the order of Data.Char.GeneralCategory.
CATEGORIES = (
    "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe "
    "Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co Cn"
).split()
# No letter with a case lies beyond the first two planes.
CASED_END = 0x20000


def offset(character: str, *candidates: str) -> int:
    """The distance to the first mapping that is one character: `ß` stays, rather than `SS`."""
    mapped = next((text for text in candidates if len(text) == 1), character)
    return ord(mapped) - ord(character)


def table(name: str, end: int, value_of: Callable[[str], int]) -> str:
    runs: list[tuple[int, int]] = []
    for code in range(end):
        value = value_of(chr(code))
        if not runs or runs[-1][1] != value:
            runs.append((code, value))
    rows = "".join(f"    {{{first:#x}, {value}}},\n" for first, value in runs)
    return f"constexpr PropertyRun {name}[] = {{\n{rows}}};\n"


def main(output: str) -> None:
    numbers = {name: number for number, name in enumerate(CATEGORIES)}
    tables = [
        table("Categories", sys.maxunicode + 1, lambda c: numbers[unicodedata.category(c)]),
        table("UpperOffsets", CASED_END, lambda c: offset(c, c.upper(), c.title())),
        table("LowerOffsets", CASED_END, lambda c: offset(c, c.lower()[0])),
        table("TitleOffsets", CASED_END, lambda c: offset(c, c.title())),
    ]
    Path(output).write_text("".join(tables))


if __name__ == "__main__":
    main(sys.argv[1])
