-- A missing instance or context says what to add and where, and an ambiguity shows the candidates.
-- RUN: %exits 1 %capped hrc check %s 2>&1 | FileCheck %s --implicit-check-not=error:
{-# LANGUAGE ExistentialQuantification, FlexibleContexts, FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}

data Colour = Red
-- CHECK: :[[@LINE+4]]:9: error: there is no instance `Show Colour`, which `show` needs
-- CHECK: note: it is needed for `Show [Colour]`
-- CHECK: :[[@LINE-3]]:6: note: add `deriving Show` to this type
shown :: String
shown = show [Red]

-- CHECK: :[[@LINE+3]]:12: error: `max` needs `Ord a`, and no context gives it
-- CHECK: :[[@LINE+1]]:14: note: add `Ord a` to the context
larger :: Eq a => a -> a
larger x = max x x

data Hidden = forall a . Hidden a
-- CHECK: :[[@LINE+3]]:21: error: `show` needs `Show a`, and no context gives it
-- CHECK: note: add `Show a` to the context of this constructor
reveal :: Hidden -> String
reveal (Hidden x) = show x

-- CHECK: :[[@LINE+4]]:10: error: `show` needs `Show ?a`, but nothing says which type `?a` is
-- CHECK: candidate: Show Int
-- CHECK: note: say which with an annotation
tidy :: String -> String
tidy s = show (read s)

-- A number in the wrong place is a mismatch, and no lesson about classes.
-- CHECK: :[[@LINE+2]]:12: error: expected `Bool`, found `Integer`
flag :: Bool
flag = not 1

-- CHECK: :[[@LINE+2]]:18: error: expected `Integer`, found `Char`
mixed :: String
mixed = show [1, 'a']

-- CHECK: :[[@LINE+3]]:12: error: `/` needs a fractional number, but `Int` is not one
-- CHECK: note: `fromIntegral` turns a whole number into any other, and `div` divides
half :: Int -> Int
half n = n / 2

class Grow a where grow :: a -> Int
instance Grow [[a]] => Grow [a] where grow _ = 0
-- CHECK: :[[@LINE+2]]:11: error: the search for an instance `Grow String` does not end
endless :: Int
endless = grow "a"

class Both a b where both :: a -> b -> Int
instance Both Bool b where both _ _ = 1
instance Both a Bool where both _ _ = 2
-- CHECK: :[[@LINE+4]]:11: error: several instances fit `Both Bool Bool`
-- CHECK-DAG: note: the instance `Both Bool b` fits
-- CHECK-DAG: note: the instance `Both a Bool` fits
unclear :: Int
unclear = both True True

class Element c e | c -> e
-- CHECK: :[[@LINE+1]]:10: error: in the instance `Element Bool e` nothing determines `e`
instance Element Bool e

-- CHECK: :[[@LINE+1]]:11: error: `Num` is a class, and a type is needed here
square :: Num a -> a
square = undefined

-- CHECK: :[[@LINE+1]]:9: error: `Maybe` is a type, and a class is needed here
open :: Maybe a => a
open = undefined

-- CHECK: :[[@LINE+2]]:{{[0-9]+}}: error: expected `Double`, found `Int`
restricted :: (Int, Double)
restricted = let plus = (+) in (plus 1 2, plus 3 4)

-- CHECK: :[[@LINE+2]]:11: error: this term needs `Monoid ?a`, but nothing says which type `?a` is
-- CHECK: note: a definition without parameters or a signature has just one type
nothing = mempty

-- CHECK: :[[@LINE+2]]:51: error: expected `Maybe b`, found `b`
-- CHECK: note: in this instance, `convert` has type
instance Convert Maybe where convert f (Just x) = f x
class Convert f where convert :: (a -> b) -> f a -> f b
