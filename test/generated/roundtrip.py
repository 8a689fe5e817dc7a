"""Prints programs as `.fw`, and checks that reading and printing again gives the same text.

It does so for every source file under the given paths that `hrc check` accepts, and for generated
terms. With `--run`, a program that has a `main` must also behave the same from its `.fw` file.
"""

import re
import subprocess
from pathlib import Path

import harness
from erasure import erase_definitions
from fomega_terms import Generator, preamble


def print_twice(hrc: str, scratch: harness.Scratch, source: Path) -> Path:
    emit: list[str | Path] = [hrc, "--emit-fomega", "-w", "-I", source.parent]
    text = scratch.succeed([*emit, source])
    printed = scratch.write("printed.fw", text)
    if scratch.succeed([*emit, printed]) != text:
        scratch.fail(f"{source}: reading and printing again gives another text")
    if any(len(line) > 100 for line in text.splitlines()):
        scratch.fail(f"{source}: a line has more than 100 columns")
    return printed


def behaviour(hrc: str, program: Path, source: Path) -> tuple[int, bytes]:
    """The input is in NAME.in, and the arguments on a line that starts `-- args:`."""
    given = source.with_suffix(".in")
    arguments = re.findall(r"^-- args: (.*)", source.read_text(errors="replace"), re.MULTILINE)
    outcome = subprocess.run(
        [hrc, "run", "-w", "-I", source.parent, program, *" ".join(arguments).split()],
        input=given.read_bytes() if given.exists() else b"", capture_output=True,
        timeout=harness.SECONDS)
    return outcome.returncode, outcome.stdout


def main() -> None:
    parser = harness.options(__doc__, count=200)
    parser.add_argument("--run", action="store_true")
    parser.add_argument("paths", type=Path, nargs="*")
    arguments = parser.parse_args()
    hrc = arguments.hrc
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    terms = preamble(erased=False) + "".join(
        Generator(seed, f"term{seed}").definition(30).text(erased=False) for seed in seeds)
    printed = ran = 0

    with harness.Scratch() as scratch:
        again = print_twice(hrc, scratch, scratch.write("terms.fw", terms)).read_text()
        if erase_definitions(again) != erase_definitions(terms):
            scratch.fail("a generated term was printed as another")

        files = (file for path in arguments.paths for file in path.rglob("*"))
        for source in sorted(file for file in files if file.suffix in (".hr", ".hs", ".lhs")):
            if harness.run([hrc, "check", source]).returncode == 1:
                continue
            proof = print_twice(hrc, scratch, source)
            printed += 1
            if arguments.run and re.search(r"^main ::", proof.read_text(), re.MULTILINE):
                ran += 1
                if behaviour(hrc, proof, source) != behaviour(hrc, source, source):
                    scratch.fail(f"{source}: its .fw file behaves differently")
    print(f"{len(seeds)} terms and {printed} files read back the same; {ran} ran the same")


if __name__ == "__main__":
    main()
