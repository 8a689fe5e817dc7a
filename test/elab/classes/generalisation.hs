-- Local bindings are generalised, with contexts, subject to the monomorphism restriction.
-- The expected output is GHC 9.0's.
-- RUN: %run %s | FileCheck %s --match-full-lines
-- RUN: hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
{-# LANGUAGE GADTs #-}
import qualified Data.Map as Map

data Shown = forall a . Show a => Shown a

-- The one type of each of these is settled by a definition further down, or else by defaulting.
limit = 3
scale = 2
half = scale / 4
table = Map.empty
offset x = x + limit

firstOf :: [a] -> [a]
firstOf = take limit

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

data Two a b = Two a b

parts :: (Int, Char, [Bool], String)
parts = (same 1, same 'a', True : none, 'b' : none)
  where Two same none = pair
        pair = Two id []

main = do
  -- CHECK: (2,5.0)
  let double x = x + x
  print (double 1, double 2.5)
  -- A binding without parameters has one type, so here the 1 is a Double.
  -- CHECK-NEXT: (2.0,3.5)
  let one = 1
  print (one + 1, one + 2.5)
  -- CHECK-NEXT: ([1],[2.5])
  let none = []
  print (1 : none, 2.5 : none)
  -- A helper that is used once, but by a function that is used at two types.
  -- CHECK-NEXT: ("<1>","<'c'>")
  let inner x = show x
      outer x = "<" ++ inner x ++ ">"
  print (outer 1, outer 'c')
  -- CHECK-NEXT: (3,2)
  let ping [] = 0
      ping (_ : rest) = 1 + pong rest
      pong [] = 0
      pong (_ : rest) = 1 + ping rest
  print (ping "abc", pong [True, False])
  -- A helper that is used once, at a type that only the use knows.
  -- CHECK-NEXT: ["True"]
  let describe x = show x
  print [describe x | Shown x <- [Shown True]]
  let unused x = show (x + 1)
  -- CHECK-NEXT: ("abc",2.0,0.5,4,fromList [('k',())])
  print (firstOf "abcdef", scale, half, offset 1, Map.insert 'k' () table)
  -- CHECK-NEXT: (True,True)
  print (isEven (10 :: Int), isOdd 7.0)
  -- CHECK-NEXT: (1,'a',[True],"b")
  print parts
