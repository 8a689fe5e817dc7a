"""growth.py PROGRAM SHAPE SIZE: ten times the size must cost the collector under 25 times as much.

The bound leaves room for where the last major collection happens to fall. Quadratic work gives 100.
"""
import os
import re
import subprocess
import sys


def work(program: str, shape: str, size: int) -> int:
    report = subprocess.run([program, shape, str(size)], env={**os.environ, "HR_GC_STATS": "1"},
                            capture_output=True, text=True, check=True).stderr
    counts = re.findall(r"(\d+) bytes (?:copied|of roots scanned)", report)
    assert len(counts) == 2, report
    return sum(map(int, counts))


def main(program: str, shape: str, size: str) -> None:
    small, large = (work(program, shape, int(size) * factor) for factor in (1, 10))
    assert 0 < large < 25 * small, (small, large)


if __name__ == "__main__":
    main(*sys.argv[1:])
