-- The everyday extensions. The expected output is GHC 9.0's.
-- RUN: hrc run %s 2>&1 | diff - %S/extensions.out
{-# language TupleSections, MultiWayIf, NamedFieldPuns -- a comment
           , RecordWildCards #-}
{-# OPTIONS_GHC -Wno-all -XViewPatterns -XBlockArguments #-}
{-# LANGUAGE BangPatterns, BinaryLiterals, EmptyCase, LambdaCase, NumericUnderscores, UnicodeSyntax #-}
{-# LANGUAGE DatatypeContexts, DefaultSignatures, FlexibleInstances, FunctionalDependencies, GADTs #-}
{-# LANGUAGE KindSignatures, NPlusKPatterns, PackageImports, PatternSynonyms, RankNTypes, Safe #-}
{-# LANGUAGE StandaloneKindSignatures, TypeOperators, ConstraintKinds #-}
module Main (main, pattern Zero, pattern (:>), Point (.., Origin), (Prelude.+)) where

import safe "base" Data.Kind (Constraint, Type)
import Data.Ratio

default (Int, Double)

data Point = Point { x :: {-# UNPACK #-} !Int, y :: Int } deriving Show
data Ord a => Sorted a = Sorted [a] deriving Show
data Never

type (:+:) :: (Type -> Type) -> (Type -> Type) -> Type -> Type
data (f :+: g) a = This (f a) | That (g a)
newtype a `Tagged` b = Tagged (a :: Type)
type Key :: Type -> Constraint
type Key a = (Ord a, Show a)

class a :<: b | a -> b where
  widen :: a -> b
  infixl 5 <+
  (<+) :: Num b => b -> a -> b
  total <+ a = total + widen a
  {-# MINIMAL widen #-}
instance Bool :<: Int where { widen = fromEnum }

class Pretty a where
  pretty :: a -> String
  default pretty :: Show a => a -> String
  pretty = show
  ignore :: a -> Never -> b
  ignore _ never = case never of
  twice :: a -> String
  twice a = pretty a ++ pretty a
instance Pretty Int
instance {-# OVERLAPPABLE #-} Pretty a => Pretty [a] where
  {-# INLINE pretty #-}
  pretty = unwords . map pretty
instance {-# overlapping #-} Pretty String where pretty = id

pattern Zero :: Int
pattern Zero = 0
pattern Origin = Point Zero Zero
pattern Head first <- first : _
pattern Sides { left, right } = (left, right)
pattern (:>) :: [a] -> a -> [a]
pattern front :> back <- (reverse -> back : (reverse -> front)) where
  front :> back = front ++ [back]

classify :: Int -> Int -> String
classify a b = if | a > 0 -> if | b > 0 -> "both"
                                | otherwise -> "first"
                  | Just c <- lookup b [(1, "second")], a == 0 -> c
                  | otherwise -> "none"

mirror Point { x, .. } = let y' = x in Point { x = y, y = y' }
factorial 0 = 1
factorial (n + 1) = (n + 1) * factorial n
{-# SPECIALISE factorial :: Int -> Int #-}

count ∷ ∀ a . a ~ Char ⇒ [a] → Int
count = go 0 where go !n [] = n
                   go !n (_ : rest) = {-# SCC "go" #-} go (n + 1) rest

main :: IO ()
main = do
  print (map (, 'a') [1], (1, , , 4) 2 3, (, , 'c') 'a' 'b')
  print [classify a b | a <- [1, 0], b <- [1, 0]]
  print (mirror (let { x = 1; y = 2 } in Point {..}), Origin, Sorted "ab", factorial 5, count "abc")
  print [(n, front, back) | [length -> n, front :> back] <- [["a", "bc" :> 'd']]]
  print (case "h" of Head c -> c, right (Sides 1 2), 1 <+ True <+ True)
  putStrLn (twice [1, 2 :: Int] ++ pretty "text")
  (`mapM_` [1, 2]) \ n -> print do n + 1
  print $ map \case { 0 -> 'z'; _ -> 'p' }
    do [0, 1]
  print (0b101, 1_000_000, 0x_ff, 1_0.5_0e+0_1)
  print (123456789012345678901234567890 :: Integer, 0xFFFFFFFFFFFFFFFFFFFF :: Integer, -9223372036854775808 :: Integer)
  print (0o7777777777777777777777777 :: Integer, 1e400 :: Double, 18446744073709551617 :: Double)
  print (0.000125 :: Rational, 12.5e20 :: Rational, denominator (1e-30 :: Rational), 0.0 :: Rational)
