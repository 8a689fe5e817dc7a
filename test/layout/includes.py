"""`includes.py ROOT` lists each `#include` under ROOT that points the wrong way, and fails."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What a folder may include besides itself. `a/` is the files directly in a, and `a/**` those
# below it too. The longest entry that holds a file speaks for it.
SOURCE = ["frontend/source/"]
LIBRARY_NAMES = ["frontend/ast/Wired."]
FOMEGA = [*SOURCE, *LIBRARY_NAMES, "elab/fomega/"]
ELABORATOR = [*SOURCE, "frontend/ast/", "elab/", "elab/fomega/", "elab/types/"]
SEARCH = ["elab/match/", "elab/declare/", "elab/classes/", "elab/search/"]
ALLOWED: dict[str, list[str]] = {
    "frontend/source/": [],
    "frontend/ast/": SOURCE,
    "frontend/**": ["frontend/**"],
    # The trusted part sees nothing of the elaborator. It prints types for its messages.
    "elab/fomega/": FOMEGA,
    "elab/fomega/kernel/": [*FOMEGA, "elab/fomega/text/Text.h"],
    "elab/fomega/text/": [*FOMEGA, "elab/fomega/kernel/", "frontend/lex/"],
    "elab/fomega/reduce/": [*FOMEGA, "elab/fomega/text/Text.h"],
    "elab/lint/": [*FOMEGA, "elab/fomega/kernel/", "elab/fomega/text/Text.h"],
    # The elaborator sees nothing of the kernel, so that the two share no mistake.
    "elab/types/": ELABORATOR,
    "elab/match/": ELABORATOR,
    "elab/declare/": [*ELABORATOR, "elab/match/", "elab/report/", "elab/classes/"],
    "elab/classes/": [*ELABORATOR, *SEARCH],
    "elab/search/": [*ELABORATOR, *SEARCH],
    "elab/report/": [*ELABORATOR, *SEARCH, "elab/output/"],
    "elab/output/": [*ELABORATOR, *SEARCH],
    "elab/": [*ELABORATOR, *SEARCH, "elab/report/", "elab/output/"],
    "erase/core/": [],
    "erase/**": [*FOMEGA, "elab/fomega/kernel/", "erase/**"],
    "codegen/opt/**": ["erase/core/", "runtime/Layout.h", "codegen/opt/**"],
    "codegen/closures/": ["erase/core/", "runtime/"],
    "codegen/**": ["erase/core/", "runtime/", "codegen/", "codegen/closures/", "codegen/llvm/"],
    "runtime/**": ["runtime/**"],
    "driver/**": ["frontend/**", "elab/Elaborator.h", "elab/fomega/**", "elab/lint/",
                  "erase/Erase.h", "erase/core/", "codegen/Backend.h", "codegen/opt/Pipeline.h",
                  "driver/**"],
}
STAGES = {place.split("/")[0] for place in ALLOWED}


def holds(place: str, file: str) -> bool:
    if place.endswith("**"):
        return file.startswith(place.removesuffix("**"))
    return file.startswith(place) and "/" not in file.removeprefix(place)


def faults(root: Path, path: Path) -> Iterator[str]:
    file = path.relative_to(root).as_posix()
    homes = [place for place in ALLOWED if holds(place, file)]
    if not homes:
        yield f"{file}: the table has no entry for this folder"
        return
    home = max(homes, key=lambda place: len(place.rstrip("*")))
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not (include := re.match(r'\s*#\s*include\s*["<](.*)[">]', line)):
            continue
        header = include[1]
        is_ours = header.split("/")[0] in STAGES or ".." in header
        if is_ours and not any(holds(place, header) for place in [home, *ALLOWED[home]]):
            yield f"{file}:{number}: {home} may not include {header}"


def main(root: Path) -> str:
    files = [path for stage in sorted(STAGES) for path in sorted((root / stage).rglob("*"))
             if path.suffix in (".h", ".cpp", ".def")]
    return "\n".join(fault for path in files for fault in faults(root, path))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) or 0)
