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
KEYWORDS = {"case", "of", "let", "in", "forall", "where", "class", "instance", "method",
            "superclass"}
LOOKS = [r"\(\S+ ::", r"\d", r"[A-Z]", r"[a-z]"]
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


Span = tuple[int, int]


def parts_of(text: str) -> dict[tuple[bool, str], list[Span]]:
    """The names, literals and bracketed parts after the header, by whether they are in a type and
    by their look. A part that replaces one of its own sort is likely to be readable."""
    header = re.match(r"((fomega|module|import) .*\n)*", text)
    parts: dict[tuple[bool, str], list[Span]] = {}
    openers: list[tuple[int, bool]] = []
    in_type = False
    for token in TOKEN.finditer(text, header.end() if header else 0):
        start, end = token.span()
        is_type = in_type or text[start - 1] == "@"
        if token[0] in "([{":
            openers.append((start, in_type))
            in_type = is_type
            continue
        if token[0] in ")]}":
            start, in_type = openers.pop()
        elif token[0] in ("::", "="):
            in_type = token[0] == "::"
        part = text[start:end]
        is_bound = text.startswith(" ::", end) or text[start - 1] == "\n"
        if re.search(r"\w|\(.", part) and part not in KEYWORDS and not is_bound:
            look = next((look for look in LOOKS if re.match(look, part)), part[0])
            parts.setdefault((in_type or text[start - 1] == "@", look), []).append((start, end))
    return parts


def mutate(text: str, parts: list[list[Span]], dice: random.Random) -> str:
    sort = dice.choices(parts, [len(sort) for sort in parts])[0]
    start, end = dice.choice(sort)
    # What comes just before is likely to be in scope.
    nearby = [part for part in sort if 0 < start - part[0] < 200]
    other = dice.choice(nearby if nearby and dice.random() < 0.8 else sort)
    old, similar = text[start:end], text[other[0]:other[1]]
    if dice.random() < 0.3:  # a change that is made throughout a stretch may stay consistent
        stop = end + dice.choice([100, 1000, len(text)])
        pattern = rf"(?<![\w#.]){re.escape(old)}(?![\w#.]| ::)"
        mutant = text[:start] + re.sub(pattern, lambda _: similar, text[start:stop]) + text[stop:]
    else:
        new = dice.choices([similar, "", f"{old} {old}", f"~{old}", "_"], [30, 1, 1, 1, 1])[0]
        mutant = text[:start] + new + text[end:]
    return mutant if mutant != text else mutate(text, parts, dice)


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
            parts = list(parts_of(original).values())
            mutants = [scratch.write(f"mutant{n}.fw", mutate(original, parts, dice))
                       for n in range(BATCH)]
            for mutant in accepted_among(hrc, scratch, mutants, counts)[:arguments.runs]:
                counts[run_mutant(hrc, scratch, mutant, dice.choice(["-O0", "-O2"]))] += 1
    print(f"{arguments.count * BATCH} mutants: "
          + ", ".join(f"{count} {fate}" for fate, count in counts.most_common()))


if __name__ == "__main__":
    main()
