#!/usr/bin/env python3
"""Rewrites the expected outputs of the library's tests with what GHC prints for the same text.

A test that compares with `NAME.out` is a Haskell program too. The outputs are stored, so that the
tests need no GHC. With no arguments this rewrites all of test/stdlib and test/erase.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

EXTENSIONS = ["BangPatterns", "GADTs", "LambdaCase", "RankNTypes", "ScopedTypeVariables"]


def regenerate(source: Path) -> None:
    command = ["runghc", *(f"--ghc-arg=-X{name}" for name in EXTENSIONS), "--ghc-arg=-w", "Main.hs"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Main.hs").write_bytes(source.read_bytes())
        environment = {**os.environ, "LC_ALL": "C.UTF-8"}
        output = subprocess.check_output(command, cwd=folder, env=environment, timeout=120)
    source.with_suffix(".out").write_bytes(output)


def main() -> None:
    tests = Path(__file__).resolve().parent.parent
    everything = [*tests.glob("stdlib/*.h[rs]"), *tests.glob("erase/*.hr")]
    for source in [Path(name) for name in sys.argv[1:]] or sorted(everything):
        if f"%S/{source.stem}.out" in source.read_text(encoding="utf-8"):
            print(source)
            regenerate(source)


if __name__ == "__main__":
    main()
