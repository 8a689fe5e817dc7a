"""Makes random matches over small types, and tries every value against them by brute force.

The warnings must name just the clauses that no value reaches and only values that no clause covers,
and the compiled match must pick the first clause that fits.
"""

import ast
import itertools
import json
import random
import re
from collections.abc import Sequence
from typing import Any

import harness

TYPES: dict[str, dict[str, list[str]]] = {
    "Bit": {"O": [], "I": []},
    "Three": {"X": [], "Y": ["Bit"], "Z": ["Bit", "Bit"]},
    "Deep": {"End": [], "One": ["Three"], "Two": ["Bit", "Three"]},
}

# A constructor with its fields, or "_". A value is a pattern without "_".
Pattern = tuple[str, Sequence[Any]]


def values_of(name: str) -> list[Pattern]:
    return [(constructor, parts) for constructor, fields in TYPES[name].items()
            for parts in itertools.product(*map(values_of, fields))]


def random_pattern(name: str, dice: random.Random) -> Pattern:
    if dice.random() < 0.4:
        return "_", []
    constructor, fields = dice.choice(list(TYPES[name].items()))
    return constructor, [random_pattern(field, dice) for field in fields]


def show(patterns: Sequence[Pattern]) -> str:
    return " ".join(f"({name} {show(parts)})" if parts else name for name, parts in patterns)


def fits(patterns: Sequence[Pattern], values: Sequence[Pattern]) -> bool:
    return all(name == "_" or (name == given and fits(parts, fields))
               for (name, parts), (given, fields) in zip(patterns, values, strict=True))


def parse(text: str) -> list[Pattern]:
    arities = {name: len(fields) for cases in TYPES.values() for name, fields in cases.items()}
    words = iter(re.findall(r"\w+", text))

    def pattern(word: str) -> Pattern:
        return word, [pattern(next(words)) for _ in range(arities.get(word, 0))]
    return [pattern(word) for word in words]


def main() -> None:
    arguments = harness.options(__doc__, count=100).parse_args()
    lines = [f"data {name} = " + " | ".join(" ".join([c, *fields]) for c, fields in cases.items())
             for name, cases in TYPES.items()]
    lines += [f"all{name} = [{', '.join(show([v]) for v in values_of(name))}]" for name in TYPES]
    unreached, uncovered, answers, calls = set(), {}, [], []
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        dice = random.Random(seed)
        columns = dice.choices(list(TYPES), k=dice.randint(1, 3))
        rows = [[random_pattern(name, dice) for name in columns] for _ in range(dice.randint(1, 9))]
        values = list(itertools.product(*map(values_of, columns)))
        chosen = [next((n for n, row in enumerate(rows) if fits(row, v)), -1) for v in values]
        first = len(lines) + 1
        unreached |= {first + n for n in range(len(rows)) if n not in chosen}
        if -1 in chosen:
            uncovered[first] = [(value, n == -1) for value, n in zip(values, chosen)]

        # `f` is warned about, and `g`, which has a clause for the rest, is run.
        variables = " ".join(f"x{n}" for n in range(len(columns)))
        lines += [f"f{seed} {show(row)} = {n}" for n, row in enumerate(rows)]
        lines += [f"g{seed} {show(row)} = {n}" for n, row in enumerate(rows)]
        lines.append(f"g{seed} {variables} = -1")
        sources = ", ".join(f"x{n} <- all{name}" for n, name in enumerate(columns))
        calls.append(f"[g{seed} {variables} | {sources}]")
        answers.append(chosen)
    lines.append(f"main = [{', '.join(calls)}]")

    with harness.Scratch() as scratch:
        source = scratch.write("matches.hr", "\n".join(lines))
        outcome = harness.run([arguments.hrc, "run", "-O0", "--diagnostics-format=json", source])
        if outcome.returncode != 0 or ast.literal_eval(outcome.stdout) != answers:
            scratch.fail("a compiled match picks the wrong clause", outcome)
        warnings = [warning for warning in map(json.loads, outcome.stderr.splitlines())
                    if lines[warning["line"] - 1].startswith("f")]
        redundant = {w["line"] for w in warnings if w["id"] == "redundant-clause"}
        missing = {w["line"]: w["message"] for w in warnings if w["id"] == "incomplete-match"}
        if wrong := (redundant ^ unreached) | (missing.keys() ^ uncovered.keys()):
            scratch.fail(f"a warning is wrong or lacking at line {min(wrong)}")
        for line, message in missing.items():
            for case in map(parse, re.findall(r"`(.*?)`", message)):
                if not all(is_left for value, is_left in uncovered[line] if fits(case, value)):
                    scratch.fail(f"`{show(case)}` is not missing at line {line}")
    print(f"{arguments.count} matches: {len(missing)} incomplete, {len(redundant)} unused clauses")


if __name__ == "__main__":
    main()
