"""What the generated tests share: their options, a scratch folder, and running programs."""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]
SECONDS = 600
MEMORY = 2 << 30

Outcome = subprocess.CompletedProcess[str]


def options(description: str | None, count: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--hrc", default=str(ROOT / "build/bin/hrc"))
    parser.add_argument("--seed", type=int, default=0, help="of the first case; the next adds 1")
    parser.add_argument("--count", type=int, default=count, help="how many cases to make")
    return parser


def run(command: list[str | Path], seconds: float = SECONDS, **environment: str) -> Outcome:
    """Memory is capped, so that a runaway fails the test and spares the machine."""
    cap = [] if "ASAN_OPTIONS" in os.environ else ["prlimit", f"--data={MEMORY}"]
    return subprocess.run([*cap, *command], capture_output=True, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, timeout=seconds, env=os.environ | environment)


class Scratch:
    """A folder that is removed at the end, unless the test fails."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="hrc-generated-"))

    def __enter__(self) -> "Scratch":
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None:
            shutil.rmtree(self.folder)

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text)
        return path

    def fail(self, message: str, outcome: Outcome | None = None) -> NoReturn:
        if outcome:
            message += (f"\n$ {shlex.join(map(str, outcome.args))}\n{outcome.stderr[:4000]}"
                        f"exit status {outcome.returncode}")
        sys.exit(f"{message}\nThe files are kept in {self.folder}")

    def succeed(self, command: list[str | Path], **environment: str) -> str:
        """The output of a command that must exit with 0."""
        outcome = run(command, SECONDS, **environment)
        if outcome.returncode != 0:
            self.fail("a command failed", outcome)
        return outcome.stdout
