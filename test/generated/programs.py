"""Generates well-typed programs that are both `.hr` and Haskell, and that always end.

An expression is grown from its type by filling in templates. They lean on what an optimiser can get
wrong: arguments that fail but are never needed, partial applications, loops, strict fields, list
pipelines, mutable state, and integers at the edges of 63 and 64 bits.
"""

from __future__ import annotations

import itertools
import random
import re
from dataclasses import dataclass

# A type is a constructor and its arguments. In a template, `a`, `b` and `c` stand for any types.
Type = tuple[str, tuple["Type", ...]]

HEADER = """\
import Control.Monad
import Control.Monad.ST
import Data.Array.ST
import Data.Bits
import Data.List
import qualified Data.Map as Map
import Data.STRef

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show)
data Shape = Dot | Line !Int Double | Named { label :: [Char], weight :: !Int } | Int :% Shape
  deriving (Eq, Ord, Show)
newtype Wrap a = Wrap a deriving (Eq, Ord, Show)
newtype Church a = Church (forall r . (a -> r -> r) -> r -> r)
data Packed a where
  Packed :: s -> (s -> s) -> (s -> a) -> Packed a
data Effects m = Effects
  { unit :: forall a . a -> m a, bind :: forall a b . m a -> (a -> m b) -> m b }
newtype State s a = State { runState :: s -> (a, s) }
data Expr a where
  Value :: a -> Expr a
  Plus :: Expr Int -> Expr Int -> Expr Int
  Choose :: Expr Bool -> Expr a -> Expr a -> Expr a
  Apply :: (b -> a) -> Expr b -> Expr a

failing :: Effects Maybe
failing = Effects Just (\\m k -> maybe Nothing k m)

stateful :: Effects (State s)
stateful = Effects (\\x -> State (\\s -> (x, s)))
  (\\m k -> State (\\s -> let (x, t) = runState m s in runState (k x) t))

visit :: Effects m -> (a -> m b) -> [a] -> m [b]
visit m _ [] = unit m []
visit m f (x : xs) = bind m (f x) (\\y -> bind m (visit m f xs) (\\ys -> unit m (y : ys)))

eval :: Expr a -> a
eval (Value x) = x
eval (Plus x y) = eval x + eval y
eval (Choose c x y) = if eval c then eval x else eval y
eval (Apply f x) = f (eval x)

counters :: Int -> ST s (STUArray s Int Int)
counters n = newArray (0, 3) n

-- An optimiser cannot see that this is 0.
opaque :: Int
opaque = length (show (product [1 .. 9 :: Int])) - 6

foldTree :: b -> (b -> a -> b -> b) -> Tree a -> b
foldTree z _ Leaf = z
foldTree z f (Node l x r) = f (foldTree z f l) x (foldTree z f r)

grow :: [a] -> Tree a
grow [] = Leaf
grow (x : xs) = let (l, r) = splitAt (length xs `div` 2) xs in Node (grow l) x (grow r)

encode :: [a] -> Church a
encode xs = Church (\\c n -> foldr c n xs)

decode :: Church a -> (a -> r -> r) -> r -> r
decode (Church fold) = fold

unpack :: Packed a -> a
unpack (Packed s step done) = done (step (step s))

nonzero :: Int -> Int
nonzero n = if n == 0 || n == -1 then 7 else n

toDouble :: Int -> Double
toDouble n = fromIntegral (n `rem` 1000)
"""

# `<T>` is an expression of type T, and `<T|x:U,y:V>` one that may use those variables. `<T?>` is
# never needed, so it may fail. Every variable that starts with `$` gets a fresh name. A list that
# could grow from use to use goes through `take`.
TEMPLATES = """
a := if <Bool> then <a> else <a>
a := let { $x = <b> } in <a|$x:b>
a := let { !$x = <b> } in <a|$x:b>
a := let { ($x, $y) = <Pair b c> } in <a|$x:b,$y:c>
a := let { $f $x $y = <c|$x:b,$y:Int> } in <a|$f:Fn b (Fn Int c)>
a := <Fn b a> <b>
a := <Fn b a> $! <b>
a := const <a> <b?>
a := fst (<a>, <b?>)
a := (\\ ~($x, _) -> <a>) <Pair b c?>
a := let { $x = <b?> } in if length [$x, $x] == 2 then <a> else $x `seq` <a>
a := <b> `seq` <a>
a := case <Maybe b> of { Nothing -> <a>; Just $x -> <a|$x:b> }
a := case <Either b c> of { Left $x -> <a|$x:b>; Right $y -> <a|$y:c> }
a := case <List b> of { [$x] -> <a|$x:b>; $x : $r@(_ : _) -> <a|$x:b,$r:List b>; _ -> <a> }
a := case (<Int>, <Maybe Bool>) of { (0, _) -> <a>; ($n, Just True) | <Bool|$n:Int> -> <a>; _ ->
    <a> }
a := case <List b> of { $x : _ | Just $y <- <Maybe c|$x:b> -> <a|$x:b,$y:c>; _ -> <a> }
a := case <Shape> of { Line $n $d -> <a|$n:Int,$d:Double>; $n :% _ -> <a|$n:Int>; _ -> <a> }
a := case <Wrap b> of { Wrap $x -> <a|$x:b> }
a := case compare <Int> <Int> of { LT -> <a>; EQ -> <a>; GT -> <a> }
a := foldr (\\ $x $r -> <a|$x:b,$r:a>) <a> (take 4 <List b>)
a := foldl' (\\ $r $x -> <a|$x:b,$r:a>) <a> (take 4 <List b>)
a := foldTree <a> (\\ $l $x $r -> <a|$l:a,$x:b,$r:a>) (grow (take 3 <List b>))
a := decode (encode (take 4 <List b>)) (\\ $x $r -> <a|$x:b,$r:a>) <a>
a := unpack (Packed <b> <Fn b b> <Fn b a>)
a := let { $go $n $s = if $n <= 0 then $s else $go ($n - 1) <a|$n:Int,$s:a> } in $go (<Int> `mod`
    4) <a>
a := let { $go $n | $n <= 0 = <a> | otherwise = <Fn a a|$n:Int> ($go ($n - 1)) } in $go (<Int>
    `mod` 4)
a := runST (do { $r <- newSTRef <a>; forM_ (take 4 <List b>) (\\ $x -> modifySTRef $r <Fn a
    a|$x:b>); readSTRef $r })
a := runST (do { $r <- newSTRef <b>; $x <- readSTRef $r; when <Bool|$x:b> (writeSTRef $r <b>); $y
    <- readSTRef $r; return <a|$x:b,$y:b> })
a := let { $f $c $x = if $c then $x else <a> } in $f (opaque > 0) <a?>
a := let { $go $n $z $s = if $n < 0 then $z else if $n == 0 then $s
    else $go ($n - 1) $z <a|$n:Int,$s:a> } in $go (<Int> `mod` 3) <a?> <a>
a := let { $go $n | $n <= 0 = (<b>, <c>) | otherwise = case $go ($n - 1) of
    { ($x, $y) -> (<b|$x:b,$y:c,$n:Int>, <c|$x:b,$y:c>) } } in
    case $go (<Int> `mod` 3) of { ($x, $y) -> <a|$x:b,$y:c> }
a := let { $f $n $s = if $n <= 0 then $s else $g ($n - 1) <b|$s:a>;
    $g $n $t = $f ($n - 1) <a|$t:b,$n:Int> } in $f (<Int> `mod` 5) <a>
a := let { $go !$n !$d $p $q $r $s $t $u $v = if $n <= 0 then <a|$d:Double,$p:b,$v:Int>
    else $go ($n - 1) ($d * 0.5) $q $p $s $t $u $v ($r + $n) } in
    $go (<Int> `mod` 9) <Double> <b> <b> <Int> 1 2 3 4
a := let { $f $x = <c|$x:b> } in case ($f <b>, map $f <List b>) of
    { ($y, $z) -> <a|$y:c,$z:List c> }
a := snd (runState (visit stateful (\\ $x -> State (\\ $s -> ($x, <a|$x:b,$s:a>)))
    (take 3 <List b>)) <a>)
a := eval (Choose (Value <Bool>) (Apply <Fn Int a> (Plus (Value <Int>) (Value <Int>))) (Value <a>))
a := case <List Char> of { "" -> <a>; "aa" -> <a>; 'a' : $r -> <a|$r:List Char>; _ -> <a> }
a := Map.findWithDefault <a> <Int> (Map.fromListWith <Fn a (Fn a a)> (take 3 <List (Pair Int a)>))
Maybe a := let { $go [] = Nothing; $go ($x : $r) = if <Bool|$x:b> then Just <a|$x:b> else $go $r }
    in $go <List b>
List a := maybe [] id (visit failing <Fn b (Maybe a)> <List b>)
Shape := (Named "n" 1) { weight = <Int> }
Double := foldl' (\\ $s $i -> $s / 2.0 + toDouble $i) <Double> <List Int>
Int := runST (do { $m <- counters <Int>; forM_ [0 .. <Int> `mod` 9] (\\ $i -> do {
    $x <- readArray $m ($i `mod` 4); writeArray $m (($i + 1) `mod` 4) <Int|$i:Int,$x:Int> });
    readArray $m (<Int> `mod` 4) })
Int := <Int> + <Int>
Int := <Int> - <Int>
Int := <Int> * <Int>
Int := <Int> `div` nonzero <Int>
Int := <Int> `mod` nonzero <Int>
Int := <Int> `quot` nonzero <Int> + <Int> `rem` nonzero <Int>
Int := negate (abs <Int>) + signum <Int>
Int := (<Int> `xor` <Int>) .&. <Int>
Int := shiftR (shiftL <Int> (<Int> `mod` 64)) (<Int> `mod` 64)
Int := length <List b>
Int := sum <List Int>
Int := foldTree 0 (\\ $l _ $r -> 1 + max $l $r) <Tree b>
Int := foldl' (\\ $s $i -> $s * 31 + $i) <Int> [1 .. <Int> `mod` 300]
Double := <Double> + <Double>
Double := <Double> * toDouble <Int> / 1024.0
Double := sqrt (abs <Double>) - <Double>
Bool := <Bool> && <Bool>
Bool := <Bool> || <Bool>
Bool := not <Bool> && (True || <Bool?>)
Bool := <d> == <d>
Bool := <d> < <d>
Bool := <Int> >= <Int>
Bool := any <Fn b Bool> <List b>
Bool := null (<b?> : <List b?>)
Bool := <d> `elem` <List d>
List Int := let { $n = <Int> `mod` 1000 } in [$n, $n + 3 .. $n + <Int> `mod` 20]
List Char := take 30 (show <d>)
List Int := sort <List Int>
List a := take 12 (<a> : <List a>)
List a := take 12 (<List a> ++ <List a>)
List a := map <Fn b a> <List b>
List a := filter <Fn a Bool> <List a>
List a := reverse <List a>
List a := zipWith <Fn b (Fn c a)> <List b> <List c>
List a := take 12 (concatMap <Fn b (List a)> <List b>)
List a := take 12 [<a|$x:b,$y:c> | $x <- <List b>, <Bool|$x:b>, Just $y <- <List (Maybe c)|$x:b>]
List a := take (<Int> `mod` 5) (iterate <Fn a a> <a>)
List a := let { $r = <a> : map <Fn a a> $r } in take 4 $r
List a := take 2 (<a> : <a> : <List a?>)
List a := takeWhile <Fn a Bool> (drop (<Int> `mod` 3) <List a>)
Maybe a := lookup <Int> <List (Pair Int a)>
Tree a := grow <List a>
Fn a b := <Fn c b> . <Fn a c>
Fn a b := <Fn c (Fn a b)> <c>
Fn a b := flip <Fn a (Fn c b)> <c>
"""

# These need only smaller types, so they can close an expression.
CONSTRUCTIONS = """
Bool := True
Bool := False
Char := 'a'
Char := '\\955'
Char := '"'
List a := []
List a := [<a>, <a>]
List a := [<a>, <a>, <a>]
Maybe a := Nothing
Maybe a := Just <a>
Either a b := Left <a>
Either a b := Right <b>
Pair a b := (<a>, <b>)
Tree a := Leaf
Tree a := Node Leaf <a> (Node Leaf <a> Leaf)
Wrap a := Wrap <a>
Shape := Dot
Shape := Line <Int> <Double>
Shape := Named { label = <List Char>, weight = <Int> }
Shape := <Int> :% Dot
Fn a b := \\ $x -> <b|$x:a>
"""

EDGES = [2 ** 62, 2 ** 62 - 1, -2 ** 62, -2 ** 62 - 1, 2 ** 63 - 1, -2 ** 63, 2 ** 61, 2 ** 31]
HOLE = re.compile(r"<([A-Za-d][\w ()]*)(\?)?(?:\|([^<>]*))?>")


def parse_type(text: str) -> Type:
    stack: list[list[Type]] = [[]]
    for word in re.findall(r"\w+|[()]", f"({text})"):
        if word == "(":
            stack.append([])
        elif word == ")":
            head, *arguments = stack.pop()
            stack[-1].append((head[0], (*head[1], *arguments)))
        else:
            stack[-1].append((word, ()))
    return stack[0][0]


def show_type(t: Type) -> str:
    shape = {"List": "[{}]", "Pair": "({}, {})", "Fn": "({} -> {})"}
    arguments = [show_type(argument) for argument in t[1]]
    if t[0] in shape:
        return shape[t[0]].format(*arguments)
    return f"({' '.join([t[0], *arguments])})" if arguments else t[0]


@dataclass(frozen=True)
class Template:
    result: Type
    text: str

    def match(self, goal: Type) -> dict[str, Type] | None:
        if self.result[0] == "a":
            return {"a": goal}
        if self.result[0] != goal[0]:
            return None
        pairs = list(zip(self.result[1], goal[1]))
        if any(wanted[0][0].isupper() and wanted != given for wanted, given in pairs):
            return None
        return {wanted[0]: given for wanted, given in pairs if wanted[0].islower()}


def parse_templates(text: str) -> list[Template]:
    rows = (line.split(" := ") for line in re.sub(r"\n +", " ", text).strip().splitlines())
    return [Template(parse_type(result), body) for result, body in rows]


GROWING, CLOSING = parse_templates(TEMPLATES), parse_templates(CONSTRUCTIONS)


class Generator:
    def __init__(self, seed: int):
        self.dice = random.Random(seed)
        self.numbers = itertools.count()

    def type(self, depth: int, with_functions: bool = True) -> Type:
        if depth == 0 or self.dice.random() < 0.4:
            names = ["Int", "Bool", "Double", "Char", "Shape"]
            return self.dice.choices(names, [9, 2, 2, 1, 1])[0], ()
        arities = {"List": 1, "Maybe": 1, "Tree": 1, "Wrap": 1, "Pair": 2, "Either": 2, "Fn": 2}
        name = self.dice.choices(list(arities), [5, 2, 1, 1, 3, 1, 2 * with_functions])[0]
        return name, tuple(self.type(depth - 1, with_functions) for _ in range(arities[name]))

    def expression(self, goal: Type, scope: list[tuple[str, Type]], size: int) -> str:
        """An atom. All but variables have a signature, or GHC would pick `Integer`."""
        known = [name for name, t in scope if t == goal]
        if known and self.dice.random() < (0.85 if size <= 1 else 0.1):
            return self.dice.choice(known[-4:])
        return f"({self.compound(goal, scope, size)})"

    def compound(self, goal: Type, scope: list[tuple[str, Type]], size: int) -> str:
        calls = [Template(goal, f"{name} <b>") for name, t in scope
                 if t[0] == "Fn" and t[1][1] == goal]
        if calls and size > 0 and self.dice.random() < 0.4:
            call = self.dice.choice(calls)
            return self.fill(call, {"b": dict(scope)[call.text.split()[0]][1][0]}, scope, size)
        fitting = [(template, values) for template in (GROWING if size > 1 else []) + CLOSING
                   if (values := template.match(goal)) is not None]
        if not fitting:
            return f"{self.number(goal)} :: {goal[0]}"
        weights = [1 if template.result[0] == "a" else 4 for template, _ in fitting]
        template, values = self.dice.choices(fitting, weights)[0]
        return f"({self.fill(template, values, scope, size)}) :: {show_type(goal)}"

    def number(self, goal: Type) -> str:
        if goal[0] == "Double":
            return self.dice.choice(["0.0", "0.1", "1.5", "-2.25", "1.0e-3", "12345.678"])
        value = self.dice.choice(EDGES) if self.dice.random() < 0.12 else self.dice.randint(-3, 9)
        return f"{value} + opaque" if self.dice.random() < 0.5 else str(value)

    def fill(self, template: Template, values: dict[str, Type], scope: list[tuple[str, Type]],
             size: int) -> str:
        def resolve(t: Type) -> Type:
            if t[0][0].isupper():
                return t[0], tuple(map(resolve, t[1]))
            if t[0] not in values:  # `d` can be compared and shown
                reuse = scope and t[0] != "d" and self.dice.random() < 0.4
                values[t[0]] = self.dice.choice(scope)[1] if reuse else self.type(2, t[0] != "d")
            return values[t[0]]

        def fill_hole(hole: re.Match[str]) -> str:
            goal = resolve(parse_type(hole[1]))
            if hole[2]:
                failures = ["undefined", 'error "needed"', "head []"]
                failure = self.dice.choice(failures + ["7 `div` opaque"] * 3 * (goal[0] == "Int"))
                return f"({failure} :: {show_type(goal)})"
            bound = [entry.split(":") for entry in hole[3].split(",")] if hole[3] else []
            inner = scope + [(name, resolve(parse_type(t))) for name, t in bound]
            return self.expression(goal, inner, (size - 1) // len(HOLE.findall(text)))

        text = re.sub(r"\$(\w+)", rf"\g<1>{next(self.numbers)}", template.text)
        return HOLE.sub(fill_hole, text)

    def program(self, definitions: int, size: int) -> str:
        scope: list[tuple[str, Type]] = []
        lines, prints = [HEADER], []
        for number in range(definitions):
            name, domain, result = f"top{number}", self.type(2), self.type(2, with_functions=False)
            # A helper calls no other, so the work cannot multiply from one to the next.
            is_helper = number < definitions // 3
            body = self.expression(result, [*([] if is_helper else scope), ("given", domain)], size)
            lines.append(f"{name} :: {show_type(domain)} -> {show_type(result)}")
            lines.append(f"{name} given = {body}\n")
            if is_helper:
                scope.append((name, ("Fn", (domain, result))))
            for _ in range(2):
                prints.append(f"  print ({name} {self.expression(domain, [], size // 4)})")
        return "\n".join([*lines, "main :: IO ()", "main = do", *prints, ""])
