#!/usr/bin/env python3
"""Prints docs/library.md, the reference of the standard library, from its sources.

A module is public if it opens with a `-- |` comment. Each name that it exports needs such a comment
too, directly above its declaration, and `-- *` starts a section. A name is described under the
module that it belongs to, and only mentioned under the others that export it.
"""

import re
import sys
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
NAME = r"\([^\w\s(),]+\)|[\w']+"
FIRST = ["Prelude", "Data.List", "Data.Map", "Data.Map.Strict", "Data.Set", "Data.Ix",
         "Data.Array.ST", "Data.Array"]

INTRODUCTION = """\
# The standard library

Modules with a name from Haskell's `base`, `containers` or `array` keep its names, argument order,
laziness and complexity, at the types that [the language](language.md) has. `Control.Dictionary`,
`Control.Transformer`, `Control.Optics`, `Control.Do.*` and `Data.Church` are this library's own.

This page is generated: edit the comments in `stdlib/`, then run
`stdlib/reference.py > docs/library.md`.
"""


@dataclass(frozen=True)
class Entry:
    """A declaration of one or more names. A comment is empty if there is none."""

    module: str
    names: tuple[str, ...]
    text: str
    comment: str
    section: str


@dataclass
class Module:
    name: str
    summary: str
    export_list: str | None
    imports: list[tuple[str, bool, str | None]] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)


def declaration(text: str) -> tuple[tuple[str, ...], str] | None:
    """The names that a top-level declaration introduces, and how the reference shows it."""
    text = re.sub(r'^foreign import \w+ ("[^"]*" )?', "", " ".join(text.split()))
    if match := re.match(r"(?:data|type) ([\w']+)", text):
        return (match[1],), text
    if match := re.match(rf"((?:(?:{NAME}), )*(?:{NAME})) :: ", text):
        return tuple(match[1].split(", ")), text
    return None


@cache
def load(name: str) -> Module:
    source = (LIBRARY / (name.replace(".", "/") + ".hr")).read_text(encoding="utf-8")
    header = re.search(r"^module \S+\s+(?:\((.*?)\)\s+)?where", source, re.M | re.S)
    assert header, name
    opening = source[: header.start()]
    summary = re.sub(r"^-- ?(\| )?", "", opening, flags=re.M) if opening.startswith("-- |") else ""
    module = Module(name, summary.strip(), header[1])
    comment = section = ""
    for text in re.findall(r"^\S.*(?:\n[ \t]+.*)*", source[header.end():], re.M):
        if match := re.match(r"import ([A-Z]\S*)\s*(hiding)?\s*(?:\((.*)\))?", text, re.S):
            module.imports.append((match[1], bool(match[2]), match[3]))
        elif text.startswith("-- * "):
            section = text[5:]
        elif found := declaration(text):
            module.entries.append(Entry(name, found[0], found[1], comment, section))
        comment = text[5:] if text.startswith("-- | ") else ""
    return module


def imported(module: Module, only: str | None = None) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for name, hiding, listed in module.imports:
        if only in (None, name):
            names = re.findall(NAME, listed or "")
            for key, entry in exports(name).items():
                if listed is None or (key in names) != hiding:
                    found[key] = entry
    return found


@cache
def exports(name: str) -> dict[str, Entry]:
    module = load(name)
    own = {key: entry for entry in module.entries for key in entry.names}
    if module.export_list is None:
        return own
    implicit = {} if name == "Prelude" or name.startswith("Hrc.") else exports("Prelude")
    scope = implicit | imported(module) | own
    found: dict[str, Entry] = {}
    section = None
    for item in re.findall(rf"-- \* .*|module [\w.]+|\(\.\.\)|{NAME}", module.export_list):
        if item.startswith("-- * "):
            section = item[5:]
        elif item.startswith("module "):
            found |= own if item[7:] == name else imported(module, item[7:])
        elif item != "(..)":
            entry = scope[item]
            found[item] = entry if section is None else moved(entry, section)
    return found


def moved(entry: Entry, section: str) -> Entry:
    return Entry(entry.module, entry.names, entry.text, entry.comment, section)


def row(module: Module, entry: Entry) -> str:
    if not entry.comment:
        sys.exit(f"{module.name} exports `{entry.names[0]}`, which has no `-- |` comment")
    text = entry.text
    lists_constructors = f"{entry.names[0]} (..)" in (module.export_list or "")
    is_open = entry.module == module.name and f"module {module.name}" in (module.export_list or "")
    if text.startswith("data ") and not (lists_constructors or is_open or not module.export_list):
        text = text.split(" = ")[0]
    cells = [f"`{text}`", entry.comment]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def describe(module: Module, described: dict[tuple[str, str], str]) -> list[str]:
    """The lines for one module. `described` says where each name has been described so far."""
    sections: dict[str, list[str]] = {}
    elsewhere: dict[str, list[str]] = {}
    for name, entry in exports(module.name).items():
        owner = entry.module if load(entry.module).summary else module.name
        home = described.setdefault((entry.module, name), owner)
        if home != module.name:
            elsewhere.setdefault(home, []).append(name)
        elif name == entry.names[0]:
            sections.setdefault(entry.section, []).append(row(module, entry))

    lines = [f"## {module.name}", "", module.summary, ""]
    for home, names in elsewhere.items():
        listed = f"`{' '.join(names)}`" if len(names) <= 25 else f"{len(names)} names"
        lines += [f"It also exports {listed} of {link(home)}.", ""]
    for section, rows in sections.items():
        lines += [f"| {section or 'Name'} | Meaning |", "| --- | --- |", *rows, ""]
    return lines


def link(name: str) -> str:
    return f"[{name}](#{name.replace('.', '').lower()})"


def main() -> None:
    names = [".".join(path.relative_to(LIBRARY).with_suffix("").parts)
             for path in LIBRARY.rglob("*.hr")]
    public = FIRST + sorted(name for name in names if load(name).summary and name not in FIRST)
    lines = [INTRODUCTION, " ·\n".join(map(link, public)), ""]
    described: dict[tuple[str, str], str] = {}
    for name in public:
        lines += describe(load(name), described)
    print("\n".join(lines).rstrip())


if __name__ == "__main__":
    main()
