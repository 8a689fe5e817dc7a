"""Mutates valid Fω. Whatever the proof checker still accepts must run without a signal.

The originals are the `.fw` forms of the given programs, and generated terms. A mutation replaces,
drops or repeats a token or a bracketed part. Many mutants are checked by one run of hrc.
"""

import json
import random
import re
import subprocess
from collections import Counter
from pathlib import Path

import harness
from fomega_terms import Generator, preamble

TOKEN = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\[^']+|\\')'|[\w#'.]*[\w#']|"""
                   r"""\([^\w\s()]+\)|[()\[\]{},;]|[^\w\s()\[\]{},;'"]+""", re.DOTALL)
BATCH = 50
RUN_SECONDS = 10


def generated_program(seed: int) -> str:
    """Showing a value walks all of its data, so a wrong one would be noticed."""
    names = [f"term{number}" for number in range(4)]
    definitions = [Generator(seed * 4 + number, name, postulate_rate=0).definition(20)
                   for number, name in enumerate(names)]
    shown = ", ".join(f"show @({d.signature()}) {d.name}" for d in definitions)
    return (preamble(erased=False) + "".join(d.text(erased=False) for d in definitions)
            + f"main :: List String = [@String {shown}]\n")


class Mutator:
    def __init__(self, text: str, dice: random.Random):
        self.text, self.dice = text, dice
        header = re.match(r"((fomega|module|import) .*\n)*", text)
        # Tokens and bracketed parts, by their sort, so that most mutants can still be read.
        self.parts: dict[str, list[tuple[int, int]]] = {}
        openers = []
        for token in TOKEN.finditer(text, header.end() if header else 0):
            if token[0] in "([{":
                openers.append(token.start())
            elif token[0] in ")]}" and openers:
                self.add(openers.pop(), token.end())
            elif re.search(r"\w|\(.", token[0]) and text[token.start() - 1] != "\n":
                self.add(*token.span())
        self.everything = [(sort, part) for sort, parts in self.parts.items() for part in parts]

    def add(self, start: int, end: int) -> None:
        text = self.text[start:end]
        if text in ("case", "of", "let", "in", "forall", "where"):
            return
        sort = ("type" if self.text[start - 1] == "@" else "binder" if re.match(r"\(\S+ ::", text)
                else "upper" if text[0].isupper() else "other")
        self.parts.setdefault(sort, []).append((start, end))

    def mutant(self) -> str:
        sort, (start, end) = self.dice.choice(self.everything)
        # What stands close by is likely to be in scope.
        nearby = [part for part in self.parts[sort] if 0 < abs(part[0] - start) < 300]
        other = self.dice.choice(nearby if nearby and self.dice.random() < 0.8 else self.parts[sort])
        old = self.text[start:end]
        new = self.dice.choices([self.text[other[0]:other[1]], "", f"{old} {old}", f"~{old}", "_"],
                                [16, 1, 1, 1, 1])[0]
        return self.text[:start] + new + self.text[end:] if new != old else self.mutant()


def accepted_among(hrc: str, scratch: harness.Scratch, mutants: list[Path],
                   counts: Counter[str]) -> list[Path]:
    outcome = harness.run([hrc, "check", "--diagnostics-format=json", *mutants])
    if outcome.returncode not in (0, 1):
        scratch.fail("hrc failed on a mutant", outcome)
    errors = {error["file"]: error["id"] for error in map(json.loads, outcome.stderr.splitlines())}
    counts.update("ill typed" if kind == "ill-typed-fomega" else "unreadable"
                  for kind in errors.values())
    return [mutant for mutant in mutants if str(mutant) not in errors]


def run_mutant(hrc: str, scratch: harness.Scratch, mutant: Path, level: str) -> str:
    try:
        outcome = harness.run([hrc, "run", "-w", "--verify-core", level, mutant], RUN_SECONDS,
                              HR_MAX_HEAP="128m", HR_MAX_STACK="64m")
    except subprocess.TimeoutExpired:
        return "ran out of time"
    if outcome.returncode not in (0, 1):
        scratch.fail("an accepted mutant crashed", outcome)
    return "ran" if outcome.returncode == 0 else "stopped with a message"


def main() -> None:
    parser = harness.options(__doc__, count=4)
    parser.add_argument("--runs", type=int, default=BATCH, help="the most to run of a batch")
    parser.add_argument("programs", type=Path, nargs="*", help="pure, quick, and without foreign")
    arguments = parser.parse_args()
    hrc = arguments.hrc
    counts: Counter[str] = Counter()

    with harness.Scratch() as scratch:
        given = [scratch.succeed([hrc, "--emit-fomega", "-w", path]) for path in arguments.programs]
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            dice = random.Random(seed)
            original = dice.choice(given) if given and seed % 2 else generated_program(seed)
            scratch.succeed([hrc, "check", scratch.write("original.fw", original)])
            mutator = Mutator(original, dice)
            mutants = [scratch.write(f"mutant{n}.fw", mutator.mutant()) for n in range(BATCH)]
            for mutant in accepted_among(hrc, scratch, mutants, counts)[:arguments.runs]:
                counts[run_mutant(hrc, scratch, mutant, dice.choice(["-O0", "-O2"]))] += 1
    print(f"{arguments.count * BATCH} mutants: "
          + ", ".join(f"{count} {fate}" for fate, count in counts.most_common()))


if __name__ == "__main__":
    main()
