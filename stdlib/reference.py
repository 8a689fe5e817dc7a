#!/usr/bin/env python3
"""Writes the reference of the standard library from its sources: an index and a page a module.

A module is public if it opens with a `-- |` comment. Each name that it exports needs such a comment
too, directly above its declaration, and `-- *` starts a section. A name is described on the page of
the module that it belongs to, and only mentioned on the others that export it.

With `--check` nothing is written, and the pages that are out of date are reported.
"""

import sys
from collections import defaultdict
from functools import cache

from exports import LIBRARY, Entity, Key, exports, load, public_modules

DOCS = LIBRARY.parent / "docs"
MISSING_PAGE = DOCS / "library" / "missing.md"  # test/stdlib/compare_exports.py writes it

INDEX = """\
# The standard library

A module with a name from Haskell's `base` 4.15, `containers`, `array`, `mtl`, `transformers` or
another package keeps its names, types, laziness and complexity, but for
[what is missing](library/missing.md). The other modules are this library's own.

The library differs from GHC's in these ways:

- `IO` is `ST RealWorld`, and `IORef` is `STRef RealWorld`. `ioError` works in any `ST s`, and
  `fail` throws an `IOError` there too.
- `sum` and `product` evaluate their result at each step.
- A `Double` or `Float` too large for an `Int` rounds to the nearer bound of `Int`.
- `Down` is a `data` type, so matching on it evaluates it.
- A handle has no semi-closed state, and no file is locked.
- `coerce` is a checked conversion: inside a data type it needs `Functor`, and makes a lazy copy.
- The `unsafe` functions of arrays and byte strings check their bounds.
- `IOArray` and `IOUArray` are synonyms.
- The nodes of a `Seq` are strict, so `fromFunction` takes linear time.
- `toLazyByteString` makes all its bytes at once.
- `Text` changes case into several characters only for ß, ŉ, İ and the Latin ligatures.
- In `.hr` files, `Data.IntMap`, `Data.IntSet`, `Data.Ix` and the array modules have the types of
  the first release.
- A failure that is not caught may print more than the message that a handler sees.

These pages are generated: edit the comments in `stdlib/`, then run `stdlib/reference.py`.

| Module | Contents |
| --- | --- |"""


@cache
def home_of(entity: Entity) -> str:
    """The public module that describes an entity: its own, or else the first that exports it."""
    if load(entity.module).summary:
        return entity.module
    exporters = [name for name in public_modules() if exports(name).get(entity.key) == entity]
    # A module that only gathers others has many more exports than the one it takes this from.
    return min(exporters,
               key=lambda name: (name != "Prelude", name.startswith("GHC."), len(exports(name))))


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def rows(entity: Entity, exported: dict[Key, Entity]) -> list[str]:
    """The lines of a table for a declaration, with the methods that are exported."""
    if not entity.comment:
        raise LookupError(f"{entity.module}: the export `{entity.key.name}` has no `-- |` comment")
    parts = [part for part in exported.values()
             if part.parent == entity.key and part.module == entity.module]
    is_open = any(part.key.name.lstrip("(")[0] in ":ABCDEFGHIJKLMNOPQRSTUVWXYZ" for part in parts)
    lines = [row(f"`{entity.text if is_open else entity.abstract}`", entity.comment)]
    return lines + [row(f"&emsp;`{part.text}`", part.comment) for part in parts if part.comment]


def page(name: str) -> str:
    exported = exports(name)
    sections: dict[str, list[str]] = defaultdict(list)
    elsewhere: dict[str, list[str]] = defaultdict(list)
    for key, entity in exported.items():
        if entity.parent in exported:
            continue
        # A class is described again where more of its methods are exported.
        homes = {home_of(each) for each in exported.values() if key in (each.key, each.parent)}
        if name not in homes:
            elsewhere[home_of(entity)].append(key.name)
        elif entity.is_first:
            sections[entity.section] += rows(entity, exported)

    lines = [f"# {name}", "", load(name).summary, ""]
    for section, table in sections.items():
        lines += [row(section or "Name", "Meaning"), "| --- | --- |", *table, ""]
    for home, names in elsewhere.items():
        listed = f"`{' '.join(names)}`" if len(names) <= 25 else f"{len(names)} names"
        lines += [f"It exports {listed} of [{home}]({home}.md).", ""]
    return "\n".join(lines)


def index() -> str:
    first_sentences = {name: " ".join(load(name).summary.split()).split(". ")[0].rstrip(".")
                       for name in public_modules()}
    return "\n".join([INDEX, *(row(f"[{name}](library/{name}.md)", sentence)
                               for name, sentence in first_sentences.items()), ""])


def main() -> None:
    try:
        pages = {DOCS / "library" / f"{name}.md": page(name) for name in public_modules()}
    except LookupError as error:
        sys.exit(str(error))
    pages[DOCS / "library.md"] = index()
    stale = [path for path in (DOCS / "library").glob("*.md")
             if path not in pages and path != MISSING_PAGE]
    changed = [path for path, text in pages.items()
               if not path.exists() or path.read_text(encoding="utf-8") != text]
    if "--check" in sys.argv:
        sys.exit("\n".join(f"{path} is out of date" for path in stale + changed) or None)
    MISSING_PAGE.parent.mkdir(exist_ok=True)
    for path in stale:
        path.unlink()
    for path in changed:
        path.write_text(pages[path], encoding="utf-8")


if __name__ == "__main__":
    main()
