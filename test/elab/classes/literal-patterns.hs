-- A number in a pattern is compared with `==`, from left to right, and a clause whose own guards
-- fail still falls through. The expected output is GHC 9.0's.
-- RUN: %run %s | FileCheck %s --match-full-lines
-- RUN: hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
{-# LANGUAGE ViewPatterns #-}
import Data.Ratio

data Term = Number Integer | Negated Term deriving (Eq, Show)
instance Num Term where
  fromInteger = Number
  negate = Negated
  (+) = const
  (*) = const
  abs = id
  signum = id

pick :: (Eq a, Num a) => a -> [Char] -> String
pick 0 (c : _) | c == 'a' = "first"
               | c == limit = "second"
  where limit = 'b'
pick 0 (c : _) | c == 'c' = "third"
pick (-1) _ = "negative"
pick _ _ = "other"

main :: IO ()
main = do
  -- CHECK: ["first","second","third","other","negative"]
  print [pick 0 "a", pick 0 "b", pick 0 "c", pick 0 "d", pick (-1) ""]
  -- CHECK-NEXT: other
  putStrLn (pick (1 :: Rational) undefined)
  -- CHECK-NEXT: (Negated (Number 5),Number 18446744073709551616,(-3) % 200)
  print (-5 :: Term, 18446744073709551616 :: Term, -1.5e-2 :: Rational)
  -- CHECK-NEXT: ('x',3)
  let (0, x, length -> n) = (0 :: Integer, 'x', "abc")
  print (x, n)
  -- CHECK-NEXT: lazy
  putStrLn ((\ ~(1, _) -> "lazy") (2 :: Integer, ()))
  -- CHECK-NEXT: "b"
  print [c | (0.5, c) <- [(1 % 3, 'a'), (1 % 2, 'b')]]
