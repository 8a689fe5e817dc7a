"""Erases the types from `.fw` text, as far as the generated terms use the format.

Two terms have the same erasure if they differ only in types, dictionaries, coercions, parentheses
and bound names. A coercion is an eta-expansion whose lambdas are marked, and nothing else may be.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

TOKEN = re.compile(r"[\w#']+|\\\\|\\~|::|->|\S")
CLOSERS = {"(": ")", "{": "}"}
ENDS = {")", "}", ";", "of", "<end>"}

# A name, a de Bruijn index, a `Dropped` variable, or a tuple of a form's name and its parts.
Erased = Any


@dataclass(eq=False)
class Dropped:
    """A variable whose binder is erased. If it stays in a term, no other term equals that."""
    is_dictionary: bool


# The variables from the outermost in, each with `None` if its binder stays.
Scope = list[tuple[str, Dropped | None]]


def variable(name: str, scope: Scope) -> Erased:
    index = 0
    for bound, dropped in reversed(scope):
        if bound == name:
            return dropped or index
        index += not dropped
    return name


class Eraser:
    """`evidence` has the classes, and the names that make a dictionary."""

    def __init__(self, text: str, evidence: Collection[str]):
        self.tokens: list[str] = ["<end>", *reversed(TOKEN.findall(text))]
        self.evidence = evidence

    def accept(self, token: str) -> bool:
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def skip(self) -> str:
        """One token, or all that is in a pair of brackets. Gives the first token."""
        first = self.tokens.pop()
        if first in CLOSERS:
            self.skip_past(CLOSERS[first])
        return first

    def skip_past(self, token: str) -> list[str]:
        skipped = []
        while not self.accept(token):
            skipped.append(self.skip())
        return skipped

    def skip_types(self) -> None:
        while self.accept("@"):
            self.skip()

    def binder(self, end: str, is_marked: bool = False) -> tuple[str, Dropped | None]:
        name, _, *words = self.skip_past(end)
        is_dictionary = words[0] in self.evidence and "->" not in words
        return name, Dropped(is_dictionary) if is_dictionary or is_marked else None

    def binders(self, is_marked: bool = False) -> Scope:
        bound = []
        while self.accept("("):
            bound.append(self.binder(")", is_marked))
        return bound

    def is_dictionary(self, term: Erased) -> bool:
        return term.is_dictionary if isinstance(term, Dropped) else term in self.evidence

    def term(self, scope: Scope) -> Erased:
        if self.accept("\\\\"):
            self.skip_past(".")
            return self.term(scope)
        if self.tokens[-1] in ("\\", "\\~"):
            return self.function(scope)
        if self.accept("let"):
            return self.let(scope)
        return self.case(scope) if self.accept("case") else self.application(scope)

    def function(self, scope: Scope) -> Erased:
        bound = self.binders(is_marked=self.tokens.pop() == "\\~")
        self.skip_past(".")
        body = self.term(scope + bound)
        for _, dropped in reversed(bound):
            if not dropped:
                body = ("lambda", body)
            elif isinstance(body, tuple) and body[0] == "apply" and body[2] is dropped:
                body = body[1]
            elif not dropped.is_dictionary:
                body = ("no coercion", dropped)
        return body

    def let(self, scope: Scope) -> Erased:
        self.skip_past("{")
        bound = self.binder("=")
        value = self.term([*scope, bound])
        self.accept(";")
        if not self.accept("}") or not self.accept("in"):
            raise ValueError("a `let` has several bindings")
        body = self.term([*scope, bound])
        return body if bound[1] else ("let", value, body)

    def case(self, scope: Scope) -> Erased:
        self.skip_types()
        parts = ["case", self.term(scope)]
        self.skip_past("{")
        while not self.accept("}"):
            constructor = self.tokens.pop()
            self.skip_types()
            bound = self.binders()
            self.skip_past("->")
            parts += [constructor, self.term(scope + bound)]
            self.accept(";")
        return tuple(parts)

    def application(self, scope: Scope) -> Erased:
        result = self.atom(scope)
        while self.tokens[-1] not in ENDS:
            argument = self.atom(scope)
            if not self.is_dictionary(argument):
                result = ("apply", result, argument)
        return result

    def atom(self, scope: Scope) -> Erased:
        if self.accept("("):
            result = self.term(scope)
            self.skip_past(")")
        else:
            result = variable(self.tokens.pop(), scope)
        self.skip_types()
        return result


def erase_definitions(program: str) -> dict[str, Erased]:
    evidence = set(re.findall(r"^(?:class|instance|superclass) (\S+) ::", program, re.MULTILINE))
    erasures = {}
    for declaration in re.split(r"\n(?=\S)", program):
        if name := re.match(r"(\w+) ::", declaration):
            eraser = Eraser(declaration, evidence)
            eraser.skip_past("=")
            erasures[name[1]] = eraser.term([])
    return erasures
