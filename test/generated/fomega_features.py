"""Generators whose every term uses one feature, in among the forms of the plain generator."""

from __future__ import annotations

from typing import Callable

import fomega_types as types
from fomega_terms import (LIST, PAIR, A, Definition, Generator, Scope, Term, case_term, forall,
                          let_term, preamble, show)
from fomega_types import STAR, UNARY, Arrow, Binder, Class, Name, Type, apply, arrows


def variable(name: str) -> Term:
    return Term(name, name)


def unseen(term: Term, before: str = "", after: str = "") -> Term:
    """Adds text that erasure drops."""
    return Term(f"{before}{term.full}{after}", term.erased, term.size)


def lambda_term(name: str, t: Type, body: Term) -> Term:
    return Term(f"\\ ({name} :: {show(t)}) . {body.full}", f"\\ {name} -> {body.erased}",
                body.size + 1)


class FeatureGenerator(Generator):
    RATE = 0.3  # of the goals that are offered to `feature`

    def feature(self, scope: Scope, goal: Type, size: int) -> Term | None:
        raise NotImplementedError

    def attempt(self, size: int) -> Definition:
        return super().definition(size)

    def definition(self, size: int) -> Definition:
        self.has_feature = False
        while not self.has_feature:
            self.postulates.clear()
            self.features.clear()
            result = self.attempt(size)
        return result

    def term(self, scope: Scope, goal: Type, size: int) -> Term:
        if size > 2 and self.chance(self.RATE) and (term := self.feature(scope, goal, size)):
            self.has_feature = True
            return term
        return super().term(scope, goal, size)

    def consuming(self, scope: Scope, goal: Type, uses: list[tuple[Term, Type]]) -> Term:
        """A term of the goal that needs each of the uses to have just its type."""
        head = self.constant(scope, arrows(*(t for _, t in uses), goal), {})
        return head.applied(*(term for term, _ in uses))


class Locals(FeatureGenerator):
    """A binding without a signature is used at two instances of its type."""

    def feature(self, scope: Scope, goal: Type, size: int) -> Term:
        variables = [self.fresh("v", UNARY if self.chance(0.15) else STAR)
                     for _ in range(self.dice.randint(1, 2))]
        inner = Scope((*scope.variables, *variables), scope.locals)
        domains = [apply(v, *(self.type(inner, 1) for _ in v.kind)) for v in variables]
        t = forall(variables, *domains, self.type(inner, self.dice.randint(1, 3)))
        self.features["local binding of higher rank"] += types.is_polymorphic(
            apply(t, *variables))
        name, value = self.fresh("x").text, self.term(scope, t, size // 2)
        scope = scope.with_local(name, t)
        uses = [self.instance(scope, name, t, len(variables), size // 4) for _ in range(2)]
        return let_term(goal, name, t, value, self.consuming(scope, goal, uses))

    def instance(self, scope: Scope, name: str, t: Type, count: int,
                 size: int) -> tuple[Term, Type]:
        steps = []
        for _ in range(count + self.dice.randint(0, count)):
            if isinstance(t, Binder):
                steps.append((True, self.some_type(scope, t.kind)))
                t = apply(t, steps[-1][1])
            elif isinstance(t, Arrow):
                steps.append((False, t.domain))
                t = t.range
        return self.apply(scope, variable(name), steps, size), t


# Turns the text of a term of one type into that of a term of another.
Conversion = Callable[[str], str]


class Coercions(FeatureGenerator):
    """A function stands where a less polymorphic one is wanted, or one with moved quantifiers."""

    RATE = 0.6

    def feature(self, scope: Scope, goal: Type, size: int) -> Term | None:
        t, convert = self.vary(scope, goal, is_source=True)
        if t == goal or "\\~" not in convert(""):
            return None
        term = (self.postulate(scope, t, size - 1) if self.chance(0.4)
                else self.constant(scope, t, {}) if self.chance(0.6)
                else self.term(scope, t, size - 1))
        return Term(convert(f"({term.full})"), term.erased, term.size)

    def vary(self, scope: Scope, t: Type, is_source: bool) -> tuple[Type, Conversion]:
        """Another type, with a conversion from it if `is_source`, and otherwise to it."""
        if self.chance(0.5) and (moved := self.move_quantifier(t)):
            self.features["moved quantifier"] += 1
            return moved[0], moved[2] if is_source else moved[1]
        if isinstance(t, Arrow) and self.chance(0.85):
            domain, argument = self.vary(scope, t.domain, not is_source)
            result, answer = self.vary(scope, t.range, is_source)
            x = self.fresh("x").text
            binder = f"\\~ ({x} :: {show(t.domain if is_source else domain)})"
            return Arrow(domain, result), lambda e: f"({binder} . {answer(f'({e} {argument(x)})')})"
        if isinstance(t, Binder) and not is_source and self.chance(0.6):
            self.features["instantiation in a coercion"] += 1
            value = self.some_type(scope, t.kind)
            return apply(t, value), lambda e: f"({e} @{show(value, 2)})"
        if isinstance(t, Binder):
            v = self.fresh("v", t.kind)
            body, inside = self.vary(scope.with_variable(v), apply(t, v), is_source)
            return forall([v], body), lambda e: f"({over(v)}{inside(f'({e} @{v.text})')})"
        if is_source and self.chance(0.4):
            self.features["instantiation in a coercion"] += 1
            part, q = self.dice.choice(self.closed_parts(t)), self.fresh("q")
            general = types.rewrite(t, lambda p, _: q if p == part else None)
            return forall([q], general), lambda e: f"({e} @{show(part, 2)})"
        return t, lambda e: e

    def move_quantifier(self, t: Type) -> tuple[Type, Conversion, Conversion] | None:
        """An isomorphic type, with conversions to it and from it."""
        quantified = t.range if isinstance(t, Arrow) else t
        if not isinstance(quantified, Binder):
            return None
        v, x = self.fresh("v", quantified.kind), self.fresh("x").text
        body = apply(quantified, v)

        def outwards(domain: Type) -> Conversion:
            return lambda e: f"({over(v)}\\~ ({x} :: {show(domain)}) . {e} {x} @{v.text})"

        def inwards(domain: Type) -> Conversion:
            return lambda e: f"(\\~ ({x} :: {show(domain)}) . {over(v)}{e} @{v.text} {x})"

        if isinstance(t, Arrow):
            return forall([v], t.domain, body), outwards(t.domain), inwards(t.domain)
        if isinstance(body, Arrow) and v not in types.names_in(body.domain):
            return (Arrow(body.domain, forall([v], body.range)),
                    inwards(body.domain), outwards(body.domain))
        if isinstance(body, Binder):
            w = self.fresh("v", body.kind)
            return (forall([w, v], apply(body, w)),
                    lambda e: f"({over(w)}{over(v)}{e} @{v.text} @{w.text})",
                    lambda e: f"({over(v)}{over(w)}{e} @{w.text} @{v.text})")
        return None


def over(v: Name) -> str:
    return f"\\\\ {types.show_binder(v.text, v.kind)} . "


TAG, EQUAL = Name("T", UNARY), Name("E", (STAR, STAR))


class Gadts(FeatureGenerator):
    """A match refines a variable of its goal, by a witness that the definition is given."""

    RATE = 0.45

    @staticmethod
    def preamble(erased: bool) -> str:
        return preamble(erased) + (
            "data T :: * -> * where\n  TA :: T A\n  TL :: forall a . T a -> T (L a)\n"
            "data E :: * -> * -> * where\n  E :: forall a . E a a\n")

    def attempt(self, size: int) -> Definition:
        v, w = self.fresh("v"), self.fresh("v")
        witnesses = {"tag": apply(TAG, v), "proof": apply(EQUAL, w, self.type(Scope((v,)), 2))}
        scope = Scope((v, w), tuple(witnesses.items()))
        goal = self.type(scope, self.dice.randint(2, 6))
        term = self.term(scope, goal, size)
        for name, t in reversed(witnesses.items()):
            term = lambda_term(name, t, term)
        return Definition(self.name, forall([v, w], *witnesses.values(), goal),
                          unseen(term, over(v) + over(w)), self.postulates, self.features)

    def feature(self, scope: Scope, goal: Type, size: int) -> Term | None:
        witnesses = [(name, *types.spine(t)) for name, t in scope.locals]
        witnesses = [(name, head, indices) for name, head, indices in witnesses
                     if head in (TAG, EQUAL) and indices[0] in scope.variables
                     and indices[0] in types.names_in(goal)
                     and not any(indices[0] in types.names_in(t) for t in indices[1:])]
        if not witnesses:
            return None
        name, head, (index, *others) = self.dice.choice(witnesses)
        assert isinstance(index, Name)
        if head == EQUAL:
            self.features["match on an equality"] += 1
            clauses = [self.refined(scope, variable("E"), {index: others[0]}, goal, size - 2)]
        else:
            self.features["match on a tag"] += 1
            item, inner = self.fresh("v"), self.fresh("x").text
            pattern = Term(f"TL @{item.text} ({inner} :: T {item.text})", f"TL {inner}")
            clauses = [self.refined(scope, variable("TA"), {index: A}, goal, size // 2),
                       self.refined(scope.with_variable(item).with_local(inner, apply(TAG, item)),
                                    pattern, {index: apply(LIST, item)}, goal, size // 2)]
        if self.chance(0.7):
            return case_term(goal, variable(name), clauses)
        self.features["match before its scrutinee"] += 1
        late = self.fresh("x").text
        match = lambda_term(late, apply(head, index, *others),
                            case_term(goal, variable(late), clauses))
        return match.argument().applied(variable(name))

    def refined(self, scope: Scope, pattern: Term, equation: dict[Name, Type], goal: Type,
                size: int) -> Term:
        scope = Scope(tuple(v for v in scope.variables if v not in equation),
                      tuple((name, types.substitute(t, equation)) for name, t in scope.locals))
        body = self.term(scope, types.substitute(goal, equation), size)
        return Term(f"{pattern.full} -> {body.full}", f"{pattern.erased} -> {body.erased}",
                    body.size)


KEYED, JOINED = Class("K", UNARY), Class("J", UNARY)
CLASSES = """\
class K a where { key :: a -> A }
class K a => J a where { join :: a -> a -> a }
instance K A where { key x = x }
instance K a => K (L a) where { key x = A }
instance (K a, K b) => K (P a b) where { key x = A }
instance J A where { join = first }
instance J a => J (L a) where { join = first }
instance (J a, J b) => J (P a b) where { join = first }
data D :: * where
  D :: forall a . J a => a -> D
"""
DICTIONARIES = """\
class K :: * -> * where
  K# :: forall a . (a -> A) -> K a
class J :: * -> * where
  J# :: forall a . K a -> (a -> a -> a) -> J a
superclass kOfJ# :: forall a . J a -> K a =
  \\\\ a . \\ (d :: J a) . case @(K a) d of { J# (k :: K a) _ -> k }
instance jA# :: J A = J# @A (K# @A (same @A)) (first @A @A)
instance jL# :: forall a . J a -> J (L a) =
  \\\\ a . \\ (d :: J a) . J# @(L a) (K# @(L a) (first @A @(L a) A)) (first @(L a) @(L a))
instance jP# :: forall a b . J a -> J b -> J (P a b) =
  \\\\ a b . \\ (d :: J a) (e :: J b) .
    J# @(P a b) (K# @(P a b) (first @A @(P a b) A)) (first @(P a b) @(P a b))
data D :: * where
  D :: forall a . J a -> a -> D
"""


class Classes(FeatureGenerator):
    """Contexts are given by signatures, arguments of higher rank, local functions and patterns.

    Each constraint is on the type of a value that can have no other, so none is ambiguous.
    A variable `vN` with a context comes with its dictionary `dvN` and such a value `xvN`.
    """

    RATE = 0.4

    @staticmethod
    def preamble(erased: bool) -> str:
        return preamble(True) + CLASSES if erased else f"fomega 2\n{preamble(False)}{DICTIONARIES}"

    def attempt(self, size: int) -> Definition:
        t, term = self.constrained(Scope(), self.dice.randint(2, 6), size)
        return Definition(self.name, t, term, self.postulates, self.features)

    def feature(self, scope: Scope, goal: Type, size: int) -> Term:
        rules = [self.overloaded, self.overloaded, self.passed, self.bound, self.unpacked]
        return self.dice.choice(rules)(scope, goal, size)

    def given(self, scope: Scope) -> tuple[Name, Scope]:
        v = self.fresh("v")
        return v, scope.with_variable(v).with_local(f"x{v.text}", v)

    def constrained(self, scope: Scope, type_size: int, size: int) -> tuple[Type, Term]:
        """A function with a context, and its type."""
        v, scope = self.given(scope)
        result = self.type(scope, type_size)
        body = lambda_term(f"x{v.text}", v, self.term(scope, result, size))
        return (forall([v], apply(JOINED, v), v, result),
                unseen(body, f"{over(v)}\\ (d{v.text} :: J {v.text}) . "))

    def evident(self, scope: Scope, depth: int = 2) -> tuple[Type, str, Term]:
        """A type in both classes, its dictionary of `J`, and a value that settles it."""
        if depth == 0 or self.chance(0.5):
            given = [v for v in scope.variables if (f"x{v.text}", v) in scope.locals]
            if not given or self.chance(0.3):
                return A, "jA#", variable("A")
            v = self.dice.choice(given)
            return v, f"d{v.text}", variable(f"x{v.text}")
        s, d, x = self.evident(scope, depth - 1)
        at = f" @{show(s, 2)}"
        if self.chance(0.5):
            return (apply(LIST, s), f"(jL#{at} {d})",
                    Term(f"C{at}", "C").applied(x, Term(f"N{at}", "N")))
        t, e, y = self.evident(scope, depth - 1)
        at += f" @{show(t, 2)}"
        return apply(PAIR, s, t), f"(jP#{at} {d} {e})", Term(f"P{at}", "P").applied(x, y)

    def overloaded(self, scope: Scope, goal: Type, size: int) -> Term:
        t, dictionary, value = self.evident(scope)
        q, other = self.fresh("q"), self.some_type(scope, STAR)
        wanted = self.dice.choice([KEYED, JOINED])
        if wanted == KEYED:
            self.features["superclass"] += 1
            dictionary = f"(kOfJ# @{show(t, 2)} {dictionary})"
        arguments = [(value, t), (self.term(scope, other, size - 3), other)]
        self.dice.shuffle(arguments)
        general = types.rewrite(arrows(*(domain for _, domain in arguments), goal),
                                lambda p, _: q if p == t else None)
        head = self.constant(scope, Arrow(apply(wanted, q), general), {q: t})
        return unseen(head, after=f" {dictionary}").applied(*(term for term, _ in arguments))

    def passed(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["argument with a context"] += 1
        t, function = self.constrained(scope, 2, size - 2)
        return self.consuming(scope, goal, [(function, t)])

    def bound(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["local function with a context"] += 1
        name, (t, function) = self.fresh("x").text, self.constrained(scope, 2, size // 2)
        uses = []
        for _ in range(2):
            s, dictionary, value = self.evident(scope, 1)
            instance = apply(t, s)
            assert isinstance(instance, Arrow) and isinstance(instance.range, Arrow)
            uses.append((Term(f"{name} @{show(s, 2)} {dictionary}", name).applied(value),
                         instance.range.range))
        # The parameter moves before the `=`, to escape the monomorphism restriction.
        parameter, body = function.erased.removeprefix("\\ ").split("-> ", 1)
        return let_term(goal, name, t, Term(function.full, body, function.size),
                        self.consuming(scope, goal, uses), parameter)

    def unpacked(self, scope: Scope, goal: Type, size: int) -> Term:
        self.features["pattern with a context"] += 1
        t, dictionary, value = self.evident(scope, 1)
        hidden, inner = self.given(scope)
        v, body = hidden.text, self.term(inner, goal, size - 3)
        clause = Term(f"D @{v} (d{v} :: J {v}) (x{v} :: {v}) -> {body.full}",
                      f"D x{v} -> {body.erased}", body.size)
        return case_term(goal, Term(f"D @{show(t, 2)} {dictionary}", "D").applied(value), [clause])


FEATURES: dict[str, type[Generator]] = {
    "gadts": Gadts, "locals": Locals, "coercions": Coercions, "classes": Classes}
