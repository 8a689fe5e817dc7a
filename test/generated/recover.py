"""Erases random well-typed Fω terms, and has the elaborator find their types again.

It fails if the proof checker refuses a generated term or the elaborator's answer, if the answer
does not erase to the term that was given, or if `--rules=paper` recovers a term that `--rules=full`
does not. It prints the share that each recovers.
"""

import json
import statistics
from collections import Counter
from pathlib import Path

import harness
from erasure import erase_definitions
from fomega_features import FEATURES
from fomega_terms import Definition, Generator

BATCH = 200


def program(source: type[Generator], definitions: list[Definition], erased: bool) -> str:
    return source.preamble(erased) + "".join(definition.text(erased) for definition in definitions)


def missed(hrc: str, scratch: harness.Scratch, rules: str, source: type[Generator],
           batch: list[Definition]) -> dict[str, str]:
    """The definitions that are rejected, each with the kind of its error."""
    text = program(source, batch, erased=True)
    outcome = harness.run([hrc, "check", "-w", f"--rules={rules}", "--diagnostics-format=json",
                           scratch.write("erased.hr", text)])
    if outcome.returncode not in (0, 1):
        scratch.fail("hrc failed", outcome)
    lines = text.splitlines()
    errors = [json.loads(line) for line in outcome.stderr.splitlines()]
    misses = {lines[error["line"] - 1].split()[0]: error["id"] for error in errors}
    if not misses.keys() <= {definition.name for definition in batch}:
        scratch.fail("an error is not in a generated term", outcome)

    found = [definition for definition in batch if definition.name not in misses]
    path = scratch.write("recovered.hr", program(source, found, erased=True))
    answer = scratch.succeed([hrc, "--emit-fomega", "-w", f"--rules={rules}", path])
    scratch.succeed([hrc, "check", scratch.write("recovered.fw", answer)])
    given = erase_definitions(program(source, found, erased=False))
    recovered = erase_definitions(answer)
    for definition in found:
        if given[definition.name] != recovered[definition.name]:
            scratch.fail(f"`{definition.name}` was elaborated to another term")
    return misses


def report(definitions: list[Definition], misses: dict[str, dict[str, str]]) -> None:
    total = len(definitions)
    sizes = [definition.term.size for definition in definitions]
    print(f"{total} terms; erased nodes: median {statistics.median(sizes):g}, most {max(sizes)}")
    features = Counter(name for definition in definitions for name in +definition.features)
    for name, count in features.most_common():
        print(f"  {count / total:4.0%} have: {name}")
    for rules, names in misses.items():
        reasons = ", ".join(f"{n} {kind}" for kind, n in Counter(names.values()).most_common())
        print(f"--rules={rules} recovers {1 - len(names) / total:.2%}"
              + (f" (missed: {reasons})" if names else ""))


def main() -> None:
    parser = harness.options(__doc__, count=400)
    parser.add_argument("--size", type=int, default=12, help="how large a term may grow")
    parser.add_argument("--require", type=float, default=0, help="the least %% for --rules=full")
    parser.add_argument("--misses", type=Path, help="a folder for what --rules=full misses")
    parser.add_argument("--no-paper", action="store_true", help="try only --rules=full")
    parser.add_argument("--feature", choices=FEATURES, help="that every term has; as --no-paper")
    arguments = parser.parse_args()
    source = FEATURES.get(arguments.feature, Generator)
    definitions = [source(seed, f"term{seed}").definition(arguments.size)
                   for seed in range(arguments.seed, arguments.seed + arguments.count)]
    misses: dict[str, dict[str, str]] = {"full": {}}
    if not (arguments.no_paper or arguments.feature):
        misses["paper"] = {}
    with harness.Scratch() as scratch:
        for start in range(0, len(definitions), BATCH):
            batch = definitions[start:start + BATCH]
            scratch.succeed([arguments.hrc, "check",
                             scratch.write("given.fw", program(source, batch, erased=False))])
            for rules, names in misses.items():
                names.update(missed(arguments.hrc, scratch, rules, source, batch))
    report(definitions, misses)

    for miss in definitions:
        if arguments.misses and miss.name in misses["full"]:
            arguments.misses.mkdir(parents=True, exist_ok=True)
            (arguments.misses / f"{miss.term.size:03}-{miss.name}.hr").write_text(
                f"{program(source, [miss], erased=True)}-- {miss.term.full}\n")
    if lost := sorted(misses["full"].keys() - misses.get("paper", misses["full"]).keys()):
        raise SystemExit(f"only --rules=paper recovers {', '.join(lost)}")
    if 100 * (1 - len(misses["full"]) / len(definitions)) < arguments.require:
        raise SystemExit(f"--rules=full recovers less than {arguments.require:g}%")


if __name__ == "__main__":
    main()
