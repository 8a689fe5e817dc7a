"""`%case FILE [OPTION...]` holds hrc to what the comments at the top of FILE expect.

FILE is a `.hr`, `.hs`, `.lhs` or `.fw` file.

    -- expect: accept        `hrc check` succeeds, and so does the check of the Fω it prints
    -- expect: reject        `hrc check` exits 1, and the first error is on a line that ends in
                             `-- ERROR`, if any does
    -- expect: run [STATUS]  given NAME.in, the program prints NAME.out and exits with STATUS (0),
                             at every -O level and when compiled from its Fω
    -- stderr: TEXT          standard error contains TEXT
    -- env: NAME=VALUE       is set while the program runs
"""

import re
import sys
import tempfile
from pathlib import Path

from run_levels import Failure, Outcome, call, describe, run_levels


def directives(name: str, case: Path) -> list[str]:
    return re.findall(f"^-- {name}: (.*)$", case.read_text(errors="replace"), re.MULTILINE)


def expect(done: Outcome, status: int, stdout: bytes = b"") -> Outcome:
    if (done.returncode, done.stdout) != (status, stdout):
        raise Failure(f"wanted status {status} and output {stdout[-2000:]!r}\n{describe(done)}")
    return done


def through_fomega(case: Path, options: list[str], verb: str, stdin: bytes = b"") -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        proof = str(Path(scratch, case.stem + ".fw"))
        expect(call(["hrc", "--emit-fomega", *options, str(case), "-o", proof]), 0)
        return call(["hrc", verb, "-O1", "-I", str(case.parent), proof], stdin)


def accept(case: Path, options: list[str]) -> Outcome:
    done = expect(call(["hrc", "check", *options, str(case)]), 0)
    expect(through_fomega(case, options, "check"), 0)
    return done


def reject(case: Path, options: list[str]) -> Outcome:
    done = expect(call(["hrc", "check", *options, str(case)]), 1)
    first = re.search(rb":(\d+):\d+: error: ", done.stderr)
    lines = case.read_bytes().splitlines()
    marked = [n for n, line in enumerate(lines, 1) if line.rstrip().endswith(b"-- ERROR")]
    if not first or (marked and int(first[1]) not in marked):
        raise Failure(f"wanted the first error on a line of {marked}\n{describe(done)}")
    return done


def run(case: Path, options: list[str], status: int) -> Outcome:
    given = case.with_suffix(".in")
    stdin = given.read_bytes() if given.exists() else b""
    stdout = case.with_suffix(".out").read_bytes()
    env = dict(setting.strip().split("=", 1) for setting in directives("env", case))
    done = expect(run_levels([*options, str(case)], [], stdin, env), status, stdout)
    expect(through_fomega(case, options, "run", stdin), status, stdout)
    return done


def try_case(case: Path, options: list[str]) -> None:
    match directives("expect", case)[0].split():
        case ["accept"]:
            done = accept(case, options)
        case ["reject"]:
            done = reject(case, options)
        case ["run", *status]:
            done = run(case, options, int(status[0]) if status else 0)
        case unknown:
            raise Failure(f"unknown expectation {unknown}")
    # A diagnostic may quote the directive itself.
    messages = re.sub("-- stderr:.*", "", done.stderr.decode(errors="replace"))
    for wanted in directives("stderr", case):
        if wanted.strip() not in messages:
            raise Failure(f"standard error lacks {wanted!r}\n{describe(done)}")


if __name__ == "__main__":
    try:
        try_case(Path(sys.argv[1]), sys.argv[2:])
    except Failure as failure:
        sys.exit(str(failure))
