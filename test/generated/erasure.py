"""Erases the types from `.fw` text, as far as the generated terms use the format.

Two terms have the same erasure if they differ only in types, parentheses and bound names.
"""

import re

TOKEN = re.compile(r"[\w#']+|\\\\|::|->|\S")
CLOSERS = {"(": ")", "{": "}"}
ENDS = {")", "}", ";", "of", "<end>"}


class Eraser:
    def __init__(self, text: str):
        self.tokens = ["<end>", *reversed(TOKEN.findall(text))]

    def accept(self, token: str) -> bool:
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def skip(self) -> None:
        """One token, or all that is in a pair of brackets."""
        closer = CLOSERS.get(self.tokens.pop())
        if closer:
            self.skip_past(closer)

    def skip_past(self, token: str) -> None:
        while not self.accept(token):
            self.skip()

    def skip_types(self) -> None:
        while self.accept("@"):
            self.skip()

    def binders(self) -> list[str]:
        names = []
        while self.accept("("):
            names.append(self.tokens.pop())
            self.skip_past(")")
        return names

    def term(self, scope: list[str]) -> str:
        if self.accept("\\\\"):
            self.skip_past(".")
            return self.term(scope)
        if self.accept("\\"):
            names = self.binders()
            self.skip_past(".")
            return "λ " * len(names) + self.term(scope + names)
        if self.accept("let"):
            self.skip_past("{")
            inner = [*scope, self.tokens.pop()]
            self.skip_past("=")
            value = self.term(inner)
            self.skip_past("in")
            return f"let {value} {self.term(inner)}"
        return self.case(scope) if self.accept("case") else self.application(scope)

    def case(self, scope: list[str]) -> str:
        self.skip_types()
        text = "case " + self.term(scope)
        self.skip_past("{")
        while not self.accept("}"):
            constructor = self.tokens.pop()
            self.skip_types()
            names = self.binders()
            self.skip_past("->")
            text += f" |{constructor} {self.term(scope + names)}"
            self.accept(";")
        return text + " end"

    def application(self, scope: list[str]) -> str:
        parts = []
        while self.tokens[-1] not in ENDS:
            if self.accept("("):
                parts.append(self.term(scope))
                self.skip_past(")")
            else:
                name = self.tokens.pop()
                parts.append(str(scope[::-1].index(name)) if name in scope else name)
            self.skip_types()
        return "· " * (len(parts) - 1) + " ".join(parts)


def erase_definitions(program: str) -> dict[str, str]:
    """The erasure of each definition, in prefix notation with de Bruijn indices."""
    erasures = {}
    for declaration in re.split(r"\n(?=\S)", program):
        if name := re.match(r"(\w+) ::", declaration):
            eraser = Eraser(declaration)
            eraser.skip_past("=")
            erasures[name[1]] = eraser.term([])
    return erasures
