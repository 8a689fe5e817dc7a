"""Generates well-typed Fω terms, each written twice: in full, and with its types erased.

A term is grown from its type downwards. An application takes a variable in scope or a constant
whose result can be made to match the goal; quantifiers that the goal leaves open get random types,
polymorphic ones among them. Or it postulates a constant, by generalising the goal at random.
"""

from __future__ import annotations

import itertools
import random
from collections import Counter
from dataclasses import dataclass, field

import fomega_types as types
from fomega_types import STAR, UNARY, Applied, Arrow, Binder, Kind, Name, Type, apply, arrows

A, B = Name("A"), Name("B")
LIST, PAIR, BOX = Name("L", UNARY), Name("P", (STAR, STAR)), Name("Box")
WRAP = Name("W", (UNARY, STAR))
a, b, c, f, g = Name("a"), Name("b"), Name("c"), Name("f", UNARY), Name("g", UNARY)


def forall(variables: list[Name], *chain: Type) -> Type:
    return types.abstract(True, variables, arrows(*chain))


IDENTITY, NUMERAL = forall([a], a, a), forall([a], arrows(a, a), a, a)
SYNONYMS = {IDENTITY: "Id", NUMERAL: "Nat"}
DATA: dict[Name, dict[str, Type]] = {
    A: {"A": A},
    B: {"B": B},
    LIST: {"N": forall([a], apply(LIST, a)), "C": forall([a], a, apply(LIST, a), apply(LIST, a))},
    PAIR: {"P": forall([a, b], a, b, apply(PAIR, a, b))},
    WRAP: {"W": forall([f, a], apply(f, a), apply(WRAP, f, a))},
    BOX: {"Box": forall([a], a, arrows(a, A), BOX)},
}
# Each has its type, its Fω definition and its erased one.
FUNCTIONS = {
    "same": (IDENTITY, "\\\\ a . \\ (x :: a) . x", "\\ x -> x"),
    "first": (forall([a, b], a, b, a), "\\\\ a b . \\ (x :: a) (y :: b) . x", "\\ x y -> x"),
    "call": (forall([a, b], arrows(a, b), a, b), "\\\\ a b . \\ (h :: a -> b) . h", "\\ h -> h"),
    "after": (forall([a, b, c], arrows(b, c), arrows(a, b), a, c),
              "\\\\ a b c . \\ (h :: b -> c) (k :: a -> b) (x :: a) . h (k x)",
              "\\ h k x -> h (k x)"),
    "auto": (arrows(IDENTITY, IDENTITY), "\\ (x :: Id) . x @Id x", "\\ x -> x x"),
    "zero": (NUMERAL, "\\\\ a . \\ (s :: a -> a) (z :: a) . z", "\\ s z -> z"),
    "next": (arrows(NUMERAL, NUMERAL), "\\ (n :: Nat) . \\\\ a . \\ (s :: a -> a) (z :: a) . "
             "s (n @a s z)", "\\ n s z -> s (n s z)"),
    "keep": (forall([f], apply(f, A), apply(f, A)), "\\\\ (f :: * -> *) . \\ (x :: f A) . x",
             "\\ x -> x"),
    "hoist": (forall([f, g, b], forall([a], apply(f, a), apply(g, a)), apply(f, b), apply(g, b)),
              "\\\\ (f :: * -> *) (g :: * -> *) b . \\ (h :: forall a . f a -> g a) . h @b",
              "\\ h -> h"),
}
CONSTRUCTORS = {name: t for constructors in DATA.values() for name, t in constructors.items()}
CONSTANTS = [*CONSTRUCTORS.items(), *((name, entry[0]) for name, entry in FUNCTIONS.items())]


def show(t: Type, level: int = 0) -> str:
    return types.show(t, SYNONYMS, level)


def preamble(erased: bool) -> str:
    lines = [f"type {name} :: * = {types.show(t, {})}" for t, name in SYNONYMS.items()]
    for data, constructors in DATA.items():
        lines.append(f"data {data.text} :: {types.show_kind(data.kind)} where")
        lines += [f"  {name} :: {show(t)}" for name, t in constructors.items()]
    for name, (t, full, bare) in FUNCTIONS.items():
        lines.append(f"{name} :: {show(t)}" + (f"\n{name} = {bare}" if erased else f" = {full}"))
    return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class Term:
    full: str
    erased: str
    size: int = 1  # the nodes of the erased term

    def argument(self) -> Term:
        full, erased = (f"({text})" if " " in text else text for text in (self.full, self.erased))
        return Term(full, erased, self.size)

    def applied(self, *arguments: Term) -> Term:
        parts = [self, *(argument.argument() for argument in arguments)]
        return Term(" ".join(part.full for part in parts), " ".join(part.erased for part in parts),
                    sum(part.size for part in parts) + len(arguments))


def let_term(goal: Type, name: str, t: Type, value: Term, body: Term, parameter: str = "") -> Term:
    """`parameter` is written before the `=` of the erased binding."""
    return Term(f"let @{show(goal, 2)} {{ {name} :: {show(t)} = {value.full} }} in {body.full}",
                f"let {{ {name} {parameter}= {value.erased} }} in {body.erased}",
                value.size + body.size + 1)


def case_term(goal: Type, value: Term, clauses: list[Term]) -> Term:
    return Term(f"case @{show(goal, 2)} {value.full} of "
                f"{{ {'; '.join(clause.full for clause in clauses)} }}",
                f"case {value.erased} of {{ {'; '.join(c.erased for c in clauses)} }}",
                value.size + sum(clause.size for clause in clauses) + 1)


@dataclass(frozen=True)
class Scope:
    variables: tuple[Name, ...] = ()
    locals: tuple[tuple[str, Type], ...] = ()

    def with_variable(self, variable: Name) -> Scope:
        return Scope((*self.variables, variable), self.locals)

    def with_local(self, name: str, t: Type) -> Scope:
        return Scope(self.variables, (*self.locals, (name, t)))


@dataclass
class Definition:
    name: str
    type: Type
    term: Term
    postulates: list[str]
    features: Counter[str] = field(default_factory=Counter)

    def signature(self) -> str:
        return show(self.type)

    def text(self, erased: bool) -> str:
        body = f"\n{self.name} = {self.term.erased}" if erased else f" = {self.term.full}"
        text = "".join(self.postulates) + f"{self.name} :: {self.signature()}{body}\n"
        return text if erased else text.replace("=>", "->")


class Generator:
    """`size` is about the number of nodes that a term may spend before it has to close."""

    def __init__(self, seed: int, name: str, postulate_rate: float = 0.15):
        self.dice = random.Random(seed)
        self.name = name
        self.postulate_rate = postulate_rate
        self.numbers = itertools.count()
        self.postulates: list[str] = []
        self.features: Counter[str] = Counter()

    @staticmethod
    def preamble(erased: bool) -> str:
        return preamble(erased)

    def definition(self, size: int) -> Definition:
        goal = self.type(Scope(), self.dice.randint(3, 8))
        term = self.term(Scope(), goal, size)
        return Definition(self.name, goal, term, self.postulates, self.features)

    def chance(self, probability: float) -> bool:
        return self.dice.random() < probability

    def fresh(self, prefix: str, kind: Kind = STAR) -> Name:
        return Name(f"{prefix}{next(self.numbers)}", kind)

    # ----- Types -----

    def type(self, scope: Scope, size: int, kind: Kind = STAR) -> Type:
        if kind:
            if self.chance(0.4):
                return self.dice.choice([LIST, *(v for v in scope.variables if v.kind == kind)])
            variable = self.fresh("v")
            return types.abstract(False, [variable], self.type(scope.with_variable(variable), size))
        if size <= 1:
            variables = [v for v in scope.variables if not v.kind]
            if variables and self.chance(0.7):
                return self.dice.choice(variables)
            return self.dice.choice([A, A, B, B, IDENTITY, NUMERAL, BOX])
        form = self.dice.choices(["arrow", "forall", "data"], [5, 3, 3])[0]
        if form == "arrow":
            return Arrow(self.type(scope, size // 2), self.type(scope, size - size // 2))
        if form == "forall":
            variable = self.fresh("v", UNARY if self.chance(0.2) else STAR)
            inner = scope.with_variable(variable)
            given = apply(variable, *(self.type(inner, 1) for _ in variable.kind))
            return forall([variable], given, self.type(inner, size - 1))
        head = self.dice.choice([LIST, LIST, PAIR, WRAP, *(v for v in scope.variables if v.kind)])
        return apply(head, *(self.type(scope, size // 2, k) for k in head.kind))

    def closed_parts(self, t: Type) -> list[Type]:
        """The parts of kind `*` that mention no variable bound in `t`."""
        def is_proper(part: Type) -> bool:
            head, arguments = types.spine(part)
            if isinstance(head, Name):
                return len(arguments) == len(head.kind)
            return not isinstance(head, Binder) or head.is_forall
        return [p for p, _ in types.parts(t) if not types.loose_indices(p) and is_proper(p)]

    def function_giving(self, goal: Type, argument: Type) -> Type:
        """Some `f` such that `f argument` is the goal."""
        hole = self.fresh("v")
        return types.abstract(False, [hole], types.rewrite(
            goal, lambda p, _: hole if p == argument and self.chance(0.85) else None))

    def match(self, pattern: Type, goal: Type, values: dict[Name, Type]) -> None:
        """Guesses values for the unknowns of `pattern`. The caller checks the guess."""
        pattern = types.substitute(pattern, values)
        head, arguments = types.spine(pattern)
        if isinstance(head, Name) and head.text.startswith("?"):
            if types.loose_indices(goal) or len(arguments) > 1:
                return
            if not arguments:
                values[head] = goal
                return
            for unknown in types.names_in(arguments[0]):
                if unknown.text.startswith("?") and not unknown.kind:
                    values[unknown] = self.dice.choice(self.closed_parts(goal))
            values[head] = self.function_giving(goal, types.substitute(arguments[0], values))
            return
        match pattern, goal:
            case Arrow(p, q), Arrow(r, s):
                self.match(p, r, values)
                self.match(q, s, values)
            case Applied(), Applied() if types.spine(goal)[0] == head and isinstance(head, Name):
                for part, wanted in zip(arguments, types.spine(goal)[1]):
                    self.match(part, wanted, values)
            case Binder(True, kind, p), Binder(True, other, q) if kind == other:
                self.match(p, q, values)

    # ----- Terms -----

    def term(self, scope: Scope, goal: Type, size: int) -> Term:
        exact = [name for name, t in (*scope.locals, *CONSTANTS) if t == goal]
        if exact and (size <= 1 or self.chance(0.1)):
            name = self.dice.choice(exact)
            return Term(name, name)
        if isinstance(goal, Binder) and (size <= 1 or self.chance(0.7)):
            return self.type_lambda(scope, goal, size)
        if isinstance(goal, Arrow) and self.chance(0.6):
            return self.function(scope, goal, size)
        if size > 3 and self.chance(0.25):
            rule = self.dice.choice([self.let, self.case, self.case, self.redex])
            return rule(scope, goal, size)
        if size > 1 and self.chance(self.postulate_rate):
            return self.postulate(scope, goal, size)
        return self.application(scope, goal, size) or self.last_resort(scope, goal, size)

    def last_resort(self, scope: Scope, goal: Type, size: int) -> Term:
        if isinstance(goal, Arrow):
            return self.function(scope, goal, size)
        if isinstance(goal, Binder):
            return self.type_lambda(scope, goal, size)
        return self.postulate(scope, goal, 0)

    def type_lambda(self, scope: Scope, goal: Binder, size: int) -> Term:
        variable = self.fresh("v", goal.kind)
        body = self.term(scope.with_variable(variable), types.instantiate(goal, variable), size)
        binder = types.show_binder(variable.text, variable.kind)
        return Term(f"\\\\ {binder} . {body.full}", body.erased, body.size)

    def function(self, scope: Scope, goal: Arrow, size: int) -> Term:
        self.features["polymorphic lambda binder"] += types.is_polymorphic(goal.domain)
        name = self.fresh("x").text
        body = self.term(scope.with_local(name, goal.domain), goal.range, size - 1)
        return Term(f"\\ ({name} :: {show(goal.domain)}) . {body.full}",
                    f"\\ {name} -> {body.erased}", body.size + 1)

    def application(self, scope: Scope, goal: Type, size: int) -> Term | None:
        for _ in range(30):
            name, t = self.dice.choice(
                scope.locals if scope.locals and self.chance(0.55) else CONSTANTS)
            # Past its size a term may only be closed with constructors, whose fields are smaller.
            most = size - 1 if size > 1 or name not in CONSTRUCTORS or name == "Box" else 2
            if size > -3 and (term := self.use(scope, name, t, goal, size, most)):
                return term
        return None

    def use(self, scope: Scope, name: str, t: Type, goal: Type, size: int,
            most: int) -> Term | None:
        """`name` applied to as many types and terms as make it a `goal`, if a guess works out."""
        steps: list[tuple[bool, Type]] = []  # whether it is a type argument; that, or a domain
        count = 0
        while isinstance(t, Binder) or (isinstance(t, Arrow) and count < most):
            if self.chance(0.12):
                break
            if isinstance(t, Binder):
                steps.append((True, self.fresh("?", t.kind)))
                t = types.instantiate(t, steps[-1][1])
            else:
                steps.append((False, t.domain))
                t, count = t.range, count + 1
        values: dict[Name, Type] = {}
        self.match(t, goal, values)
        for is_type, unknown in steps:
            if is_type and isinstance(unknown, Name) and unknown not in values:
                values[unknown] = self.some_type(scope, unknown.kind)
        if types.substitute(t, values) != goal or (count == 0 and size > 4 and self.chance(0.8)):
            return None
        steps = [(is_type, types.substitute(part, values)) for is_type, part in steps]
        return self.apply(scope, Term(name, name), steps, size)

    def some_type(self, scope: Scope, kind: Kind) -> Type:
        if not kind and scope.locals and self.chance(0.5):
            return self.dice.choice(scope.locals)[1]
        return self.type(scope, self.dice.randint(1, 3), kind)

    def apply(self, scope: Scope, head: Term, steps: list[tuple[bool, Type]], size: int) -> Term:
        count = sum(not is_type for is_type, _ in steps)
        for is_type, t in steps:
            if is_type:
                is_function = isinstance(t, Binder) and not t.is_forall
                self.features["impredicative instantiation"] += types.is_polymorphic(t)
                self.features["type lambda as an instantiation"] += is_function
                head = Term(f"{head.full} @{show(t, 2)}", head.erased, head.size)
            else:
                share = (size - 1) // count if size > 1 else size - 1
                head = head.applied(self.term(scope, t, share))
        return head

    def postulate(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["postulated constant"] += 1
        domains = [self.some_type(scope, STAR) if self.chance(0.5)
                   else self.dice.choice(self.closed_parts(goal))
                   for _ in range(self.dice.randint(1, 2) if size else 0)]
        general = arrows(*domains, goal)
        values: dict[Name, Type] = {}
        for _ in range(self.dice.randint(1, 2) if size else 0):
            general = self.generalise(general, values)
        return self.apply(scope, self.constant(scope, general, values),
                          [(False, domain) for domain in domains], size)

    def constant(self, scope: Scope, general: Type, values: dict[Name, Type]) -> Term:
        """Postulates the closure of a type, and instantiates it with `values` and the scope."""
        values = values | {v: v for v in types.names_in(general) if v in scope.variables}
        used = [v for v in values if v in types.names_in(general)]
        name = f"{self.name}_{len(self.postulates)}"
        self.postulates.append(f"primitive {name} :: {show(forall(used, general))}\n")
        return self.apply(scope, Term(name, name), [(True, values[v]) for v in used], 0)

    def generalise(self, t: Type, values: dict[Name, Type]) -> Type:
        """Puts a new variable, bare or applied, in place of a proper part of a function type."""
        part = self.dice.choice(self.closed_parts(t)[1:] or [A])
        variable = self.fresh("q", UNARY if self.chance(0.35) else STAR)
        arguments = [self.dice.choice(self.closed_parts(part)) for _ in variable.kind]
        value = self.function_giving(part, arguments[0]) if arguments else part
        values[variable] = types.substitute(value, values)
        return types.rewrite(t, lambda p, _: apply(variable, *arguments) if p == part else None)

    def let(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["let"] += 1
        name, t = self.fresh("x").text, self.some_type(scope, STAR)
        value = self.term(scope, t, size // 3)
        body = self.term(scope.with_local(name, t), goal, size - size // 3 - 1)
        return let_term(goal, name, t, value, body)

    def redex(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["beta-redex"] += 1
        t = self.some_type(scope, STAR)
        head = self.function(scope, Arrow(t, goal), size - size // 3).argument()
        return self.apply(scope, head, [(False, t)], size // 3 + 1)

    def case(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["case"] += 1
        known = [t for _, t in scope.locals if types.spine(t)[0] in DATA]
        data = self.dice.choice([LIST, PAIR, WRAP, BOX])
        t = (self.dice.choice(known) if known and self.chance(0.7)
             else apply(data, *(self.some_type(scope, kind) for kind in data.kind)))
        head, arguments = types.spine(t)
        assert isinstance(head, Name)
        value = self.term(scope, t, size // 4)
        clauses = [self.clause(scope, name, arguments, goal, size * 2 // 3 // len(DATA[head]))
                   for name in DATA[head]]
        return case_term(goal, value, clauses)

    def clause(self, scope: Scope, name: str, arguments: list[Type], goal: Type, size: int) -> Term:
        t = apply(CONSTRUCTORS[name], *arguments)
        full = erased = name
        while isinstance(t, Binder):
            self.features["existential"] += 1
            hidden = self.fresh("v")
            scope, t = scope.with_variable(hidden), types.instantiate(t, hidden)
            full += f" @{hidden.text}"
        while isinstance(t, Arrow):
            local = self.fresh("x").text
            full, erased = f"{full} ({local} :: {show(t.domain)})", f"{erased} {local}"
            scope, t = scope.with_local(local, t.domain), t.range
        body = self.term(scope, goal, size)
        return Term(f"{full} -> {body.full}", f"{erased} -> {body.erased}", body.size)
