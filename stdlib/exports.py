"""What each module of the standard library exports, read from its source.

This relies on the library's layout: a declaration starts in the first column, and a method's
signature in the third.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

LIBRARY = Path(__file__).resolve().parent
NAME = r"\([^\w\s(),]+\)|[\w'#]+"
NAMES = rf"(?:{NAME})(?:, (?:{NAME}))*"
# An entry of an import or export list.
ITEM = re.compile(rf"-- \* (?P<section>.*)|module (?P<module>[\w.]+)"
                  rf"|(?P<pattern>pattern )?(?P<qualifier>(?:[A-Z]\w*\.)*)(?P<name>{NAME})"
                  r"(?:\s+\((?P<parts>(?:[^()]|\([^()]*\))*)\))?")
IMPORT = re.compile(r"import (qualified )?([\w.]+)(?: as ([\w.]+))?( hiding)?(?: \((.*)\))?")


class Key(NamedTuple):
    is_type: bool
    name: str


@dataclass(frozen=True)
class Entity:
    """A type, a class or a value. The comment is empty if there is none."""

    module: str
    key: Key
    text: str  # its declaration
    comment: str = ""
    parent: Key | None = None  # of a constructor, a field or a method
    is_first: bool = True  # among the names of one signature
    section: str = field(default="", compare=False)

    @property
    def abstract(self) -> str:
        """The declaration without any constructors."""
        is_data = self.text.startswith(("data ", "newtype "))
        return re.split(r" = | where ", self.text)[0] if is_data else self.text


@dataclass
class Import:
    module: str
    qualifier: str
    is_qualified: bool = False
    hides: bool = False
    items: str | None = None


@dataclass
class Module:
    summary: str
    export_list: str | None
    imports: list[Import] = field(default_factory=list)
    entities: list[Entity] = field(default_factory=list)


def commented(source: str, indent: str) -> Iterator[tuple[str, str]]:
    """Each declaration at an indentation, with its `-- |` comment. A section counts as one."""
    comment = ""
    for text in re.findall(rf"^{indent}(\S.*(?:\n+{indent} +\S.*)*)", source, re.M):
        if text.startswith("-- | "):
            comment = text[5:]
        elif text.startswith("-- ") and not text.startswith("-- * "):
            comment = comment and f"{comment} {text[3:]}"
        else:
            yield text, comment
            comment = ""


def one_line(text: str) -> str:
    return " ".join(re.sub(r"(?<!\S)-- .*", "", text).split())


def signature(module: str, text: str, comment: str, parent: Key | None = None) -> list[Entity]:
    text = re.sub(r'^foreign import \w+ ("[^"]*" )?', "", one_line(text))
    match = re.match(rf"(?:pattern )?({NAMES}) :: ", text)
    names = match[1].split(", ") if match else []
    return [Entity(module, Key(False, name), text, comment, parent, name == names[0])
            for name in names]


def name_in_head(head: str) -> str:
    """The constructor that a head such as `Tree a`, `a :+ a` or `Eq a => Ord a` applies."""
    head = re.sub(r"^forall [^.]*\. ", "", head).split(" => ")[-1]
    infix = re.search(r" (:[^\w\s()]*|~) ", re.sub(r"\(.*?\)|\{.*| :: .*", "", head))
    return f"({infix[1]})" if infix else head.split()[0]


def parts_of_data(text: str) -> list[str]:
    """The constructors and fields of a data declaration."""
    declared = [name for names in re.findall(rf"(?:[{{,]|\n) *({NAMES}) :: ", text)
                for name in names.split(", ")]
    _, _, alternatives = one_line(text).partition(" = ")
    return [name_in_head(each) for each in alternatives.split(" | ") if each] + declared


def entities(module: str, text: str, comment: str) -> list[Entity]:
    """What a top-level declaration introduces."""
    if text.startswith("class "):
        head = one_line(re.split(r"\bwhere\b", text)[0])
        key = Key(True, name_in_head(head.removeprefix("class ").split(" | ")[0]))
        methods = [each for method in commented(text, "  ")
                   for each in signature(module, *method, key)]
        return [Entity(module, key, head, comment), *methods]
    if match := re.match(r"(data|newtype|type) (.*?)(?: = | where|$)", one_line(text)):
        text = re.split(r"\sderiving\b", text)[0]
        key = Key(True, name_in_head(match[2]))
        parts = [] if match[1] == "type" else parts_of_data(text)
        return [Entity(module, key, one_line(text), comment),
                *(Entity(module, Key(False, part), part, parent=key) for part in parts)]
    return signature(module, text, comment)


@cache
def load(name: str) -> Module:
    source = (LIBRARY / (name.replace(".", "/") + ".hr")).read_text(encoding="utf-8")
    header = re.search(r"^module \S+\s+(?:\((.*?)\)\s+)?where$", source, re.M | re.S)
    assert header, name
    opening = re.sub(r"\{-#.*#-\}\n", "", source[: header.start()])
    summary = re.sub(r"^-- ?(\| )?", "", opening, flags=re.M) if opening.startswith("-- |") else ""
    module = Module(summary.strip(), header[1])
    section = ""
    for text, comment in commented(source[header.end():], ""):
        if text.startswith("-- * "):
            section = text[5:]
        elif match := IMPORT.fullmatch(one_line(text)):
            module.imports.append(
                Import(match[2], match[3] or match[2], bool(match[1]), bool(match[4]), match[5]))
        else:
            module.entities += [replace(each, section=section)
                                for each in entities(name, text, comment)]
    is_below_prelude = name == "Prelude" or name.startswith("Hrc.") or "NoImplicitPrelude" in source
    if not is_below_prelude and all(each.module != "Prelude" for each in module.imports):
        module.imports.insert(0, Import("Prelude", "Prelude"))
    return module


def named_by(item: re.Match[str], scope: dict[Key, Entity]) -> dict[Key, Entity]:
    """What an entry of an import or export list picks from a scope."""
    name = item["name"]
    key = Key(Key(True, name) in scope and not item["pattern"], name)
    parts = re.findall(NAME, item["parts"] or "")
    takes_all = (item["parts"] or "").startswith("..")
    return {other: entity for other, entity in scope.items()
            if other == key or not other.is_type and other.name in parts
            or takes_all and entity.parent == key}


def imported(each: Import) -> dict[Key, Entity]:
    offered = exports(each.module)
    if each.items is None:
        return offered
    listed = {key for item in ITEM.finditer(each.items) for key in named_by(item, offered)}
    return {key: entity for key, entity in offered.items() if (key in listed) != each.hides}


def in_scope(name: str, qualifier: str) -> dict[Key, Entity]:
    """What a module can name with a qualifier, or with none if that is empty."""
    scope: dict[Key, Entity] = {}
    for each in load(name).imports:
        if each.qualifier == qualifier or not qualifier and not each.is_qualified:
            scope |= imported(each)
    own = {entity.key: entity for entity in load(name).entities}
    return scope | own if qualifier in ("", name) else scope


@cache
def exports(name: str) -> dict[Key, Entity]:
    export_list = load(name).export_list
    if export_list is None:
        return in_scope(name, name)
    unqualified = in_scope(name, "")
    found: dict[Key, Entity] = {}
    section = ""
    for item in ITEM.finditer(export_list):
        if item["section"]:
            section = item["section"]
        elif item["module"]:
            found |= in_scope(name, item["module"])
        else:
            qualifier = item["qualifier"].rstrip(".")
            picked = named_by(item, in_scope(name, qualifier) if qualifier else unqualified)
            if not picked:
                raise LookupError(f"{name}: cannot find the declaration of `{item['name']}`")
            found |= {key: replace(entity, section=section or entity.section)
                      for key, entity in picked.items()}
    return found


@cache
def public_modules() -> list[str]:
    """The modules that programs can import, the Prelude first."""
    names = [".".join(path.relative_to(LIBRARY).with_suffix("").parts)
             for path in LIBRARY.rglob("*.hr")]
    closed = re.compile(r"^(Hrc|Hr|Released)\.|\.Internal\b")
    return sorted((name for name in names if not closed.search(name) and load(name).summary),
                  key=lambda name: (name != "Prelude", name))
