"""`%run [OPTION...] FILE [ARG...]` runs a program at -O0, -O1 and -O2, and verifies its Core.

-O0 and -O1 run in memory and -O2 as a linked executable, so both ways out of the back end are
tried. Each run gets the same input. If all agree on standard output and status, this behaves as
the last one did. Otherwise it aborts, which fails a test even under `not`.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

Outcome = subprocess.CompletedProcess[bytes]
SUFFIXES = (".hr", ".hs", ".lhs", ".fw")
SECONDS = 600  # only there to end a run that hangs


class Failure(Exception):
    pass


def call(command: Sequence[str], stdin: bytes = b"", env: Mapping[str, str] = {}) -> Outcome:
    done = subprocess.run(
        command, input=stdin, capture_output=True, timeout=SECONDS, env={**os.environ, **env}
    )
    if done.returncode < 0 or b"hrc: internal error" in done.stderr:
        raise Failure(describe(done))
    return done


def describe(done: Outcome) -> str:
    text = (done.stdout[-2000:] + done.stderr[-4000:]).decode(errors="replace")
    return f"{' '.join(done.args)}: status {done.returncode}\n{text}"


def run_levels(
    source: Sequence[str], arguments: Sequence[str], stdin: bytes, env: Mapping[str, str] = {}
) -> Outcome:
    """`source` is the options for hrc and then the file."""
    with tempfile.TemporaryDirectory() as scratch:
        program = str(Path(scratch, Path(source[-1]).stem))
        built = call(["hrc", "-O2", "--verify-core", *source, "-o", program])
        if built.returncode != 0:
            raise Failure(describe(built))
        runs = [
            call(["hrc", "run", level, "--verify-core", *source, *arguments], stdin, env)
            for level in ["-O0", "-O1"]
        ]
        last = call([program, *arguments], stdin, env)
    for run in runs:
        if (run.stdout, run.returncode) != (last.stdout, last.returncode):
            raise Failure(f"the levels disagree\n{describe(run)}\n{describe(last)}")
    last.stderr = built.stderr + last.stderr
    return last


def main(words: list[str]) -> int:
    end = next(i for i, word in enumerate(words, 1) if word.endswith(SUFFIXES))
    stdin = b"" if sys.stdin.isatty() else sys.stdin.buffer.read()
    try:
        done = run_levels(words[:end], words[end:], stdin)
    except (Failure, subprocess.TimeoutExpired) as failure:
        print(failure, file=sys.stderr, flush=True)
        os.abort()
    sys.stdout.buffer.write(done.stdout)
    sys.stdout.flush()
    sys.stderr.buffer.write(done.stderr)
    return done.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
