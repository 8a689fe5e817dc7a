"""Runs the examples in Markdown pages: `doc_examples.py PAGE...`.

Each page gets a scratch folder with a copy of examples/ in it. Its fenced blocks mean, in order:

    ```haskell file=NAME   is saved as NAME (any language may stand for `haskell`)
    ```haskell             is a whole module, which `hrc check` must accept
    ```console             each `$ ` line is run by bash, and must print the lines after it, on
                           either stream; `...` there stands for any text
    ```repl [FILE]         each `hr> ` and `..| ` line is typed into one `hrc repl [FILE]`, which
                           must print the other lines

Any other block, such as ```sh or ```haskell fragment, is only shown.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
PROMPT = re.compile(r"^(?:hr>|\.\.\|) ?(.*\n)", re.MULTILINE)


def run(command: str, folder: Path, stdin: str = "") -> tuple[int, str]:
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, input=stdin, text=True, errors="replace",
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600,
    )
    return done.returncode, done.stdout


def trimmed(text: str) -> str:
    return "\n".join(line.rstrip() for line in text.strip("\n").splitlines())


def compare(command: str, expected: str, folder: Path, stdin: str = "") -> Iterator[str]:
    status, output = run(command, folder, stdin)
    pattern = ".*".join(re.escape(part) for part in re.split(r"\n?\.\.\.", trimmed(expected)))
    if not re.fullmatch(pattern, trimmed(output), re.DOTALL) or (status and not expected.strip()):
        yield f"$ {command}\n--- the page says\n{expected}--- got (status {status})\n{output}"


def try_block(info: list[str], text: str, folder: Path) -> Iterator[str]:
    match info:
        case [_, name] if name.startswith("file="):
            path = folder / name.removeprefix("file=")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        case ["haskell"]:
            (folder / "example.hr").write_text(text)
            yield from compare("hrc check -w example.hr", "", folder)
        case ["console"]:
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, expected = step.partition("\n")
                yield from compare(command, expected, folder)
        case ["repl", *files]:
            typed = "".join(PROMPT.findall(text))
            yield from compare(" ".join(["hrc repl", *files]), PROMPT.sub("", text), folder, typed)


def try_page(page: Path) -> Iterator[str]:
    text = page.read_text()
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(ROOT / "examples", Path(scratch, "examples"))
        for block in FENCE.finditer(text):
            line = text.count("\n", 0, block.start()) + 1
            body = re.sub(f"^{block[1]}", "", block[3], flags=re.MULTILINE)
            for failure in try_block(block[2].split(), body, Path(scratch)):
                yield f"{page}:{line}: {failure}"


if __name__ == "__main__":
    os.environ["PATH"] += f"{os.pathsep}{ROOT / 'build' / 'bin'}"
    failures = [failure for page in sys.argv[1:] for failure in try_page(Path(page))]
    sys.exit("\n".join(failures) or 0)
