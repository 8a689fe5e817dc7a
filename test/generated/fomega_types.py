"""The types of System Fω, always in beta-normal, eta-short form, for generating terms.

This shares nothing with the compiler, so the proof checker's verdict on a generated term is a test
of both. A variable that is bound inside a type is a de Bruijn index, so `==` is equality of types.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Iterator

# A kind is the kinds of the arguments that a type takes.
Kind = tuple[Any, ...]  # of kinds: mypy 1.0 crashes on the recursive alias
STAR: Kind = ()
UNARY: Kind = (STAR,)


@dataclass(frozen=True)
class Name:
    """A data type if it starts with a capital, an unknown with `?`, and otherwise a variable."""
    text: str
    kind: Kind = STAR


class Class(Name):
    """The type of a dictionary. An arrow from one is written `=>`."""


@dataclass(frozen=True)
class Index:
    number: int


@dataclass(frozen=True)
class Applied:
    function: Type
    argument: Type


@dataclass(frozen=True)
class Arrow:
    domain: Type
    range: Type


@dataclass(frozen=True)
class Binder:
    is_forall: bool
    kind: Kind
    body: Type


Type = Name | Index | Applied | Arrow | Binder


def rewrite(t: Type, visit: Callable[[Type, int], Type | None], depth: int = 0) -> Type:
    """Replaces each outermost part for which `visit` gives a type, and normalises."""
    result = visit(t, depth)
    if result is not None:
        return result
    match t:
        case Applied(function, argument):
            return apply(rewrite(function, visit, depth), rewrite(argument, visit, depth))
        case Arrow(left, right):
            return Arrow(rewrite(left, visit, depth), rewrite(right, visit, depth))
        case Binder(is_forall, kind, body):
            return bind(is_forall, kind, rewrite(body, visit, depth + 1))
    return t


def parts(t: Type, depth: int = 0) -> Iterator[tuple[Type, int]]:
    """Every part, with the number of binders around it."""
    yield t, depth
    match t:
        case Applied(left, right) | Arrow(left, right):
            yield from parts(left, depth)
            yield from parts(right, depth)
        case Binder(_, _, body):
            yield from parts(body, depth + 1)


def loose_indices(t: Type) -> set[int]:
    return {p.number - depth for p, depth in parts(t) if isinstance(p, Index) and p.number >= depth}


def names_in(t: Type) -> list[Name]:
    return list(dict.fromkeys(p for p, _ in parts(t) if isinstance(p, Name)))


def shift(t: Type, distance: int) -> Type:
    return rewrite(t, lambda p, depth: Index(p.number + distance)
                   if isinstance(p, Index) and p.number >= depth else None)


def instantiate(binder: Binder, value: Type) -> Type:
    def visit(part: Type, depth: int) -> Type | None:
        if not isinstance(part, Index) or part.number < depth:
            return None
        return shift(value, depth) if part.number == depth else Index(part.number - 1)
    return rewrite(binder.body, visit)


def apply(function: Type, *arguments: Type) -> Type:
    for argument in arguments:
        function = (instantiate(function, argument) if isinstance(function, Binder)
                    else Applied(function, argument))
    return function


def bind(is_forall: bool, kind: Kind, body: Type) -> Type:
    if (not is_forall and isinstance(body, Applied) and body.argument == Index(0)
            and 0 not in loose_indices(body.function)):
        return shift(body.function, -1)
    return Binder(is_forall, kind, body)


def substitute(t: Type, values: dict[Name, Type]) -> Type:
    return rewrite(t, lambda p, _: values.get(p) if isinstance(p, Name) else None)


def abstract(is_forall: bool, variables: list[Name], t: Type) -> Type:
    for variable in reversed(variables):
        body = rewrite(t, lambda p, depth: Index(depth) if p == variable else None)
        t = bind(is_forall, variable.kind, body)
    return t


def arrows(*types: Type) -> Type:
    return types[0] if len(types) == 1 else Arrow(types[0], arrows(*types[1:]))


def spine(t: Type) -> tuple[Type, list[Type]]:
    if not isinstance(t, Applied):
        return t, []
    head, arguments = spine(t.function)
    return head, [*arguments, t.argument]


def is_polymorphic(t: Type) -> bool:
    return any(isinstance(p, Binder) and p.is_forall for p, _ in parts(t))


def show_kind(kind: Kind) -> str:
    return "".join(f"({show_kind(k)}) -> " if k else "* -> " for k in kind) + "*"


def show_binder(name: str, kind: Kind) -> str:
    return f"({name} :: {show_kind(kind)})" if kind else name


def show(t: Type, synonyms: dict[Type, str], level: int = 0, depth: int = 0) -> str:
    """`level` is 1 left of an arrow and 2 for an argument. The text is that of `.hr`."""
    if t in synonyms:
        return synonyms[t]
    match t:
        case Name(text):
            return text
        case Index(number):
            return f"t{depth - 1 - number}"
        case Applied(function, argument):
            text = f"{show(function, synonyms, 1, depth)} {show(argument, synonyms, 2, depth)}"
            return f"({text})" if level == 2 else text
        case Arrow(left, right):
            arrow = "=>" if isinstance(spine(left)[0], Class) else "->"
            text = f"{show(left, synonyms, 1, depth)} {arrow} {show(right, synonyms, 0, depth)}"
        case Binder(is_forall, kind, body):
            text = (("forall " if is_forall else "\\ ") + show_binder(f"t{depth}", kind)
                    + " . " + show(body, synonyms, 0, depth + 1))
    return f"({text})" if level else text
