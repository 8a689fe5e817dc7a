-- Where containers 0.6.4.1 departs from its documentation, lists are the model.
-- RUN: hrc run -O1 -I %S/Inputs %s | FileCheck %s
import qualified Data.IntMap as M
import qualified Data.IntSet as S
import Data.List (isSubsequenceOf)
import Seeded

main :: IO ()
main = do
  let sets = [S.fromList (keysFrom style seed) | style <- [0 .. 7], seed <- [1 .. 8]]
      pairs = [(a, b) | a <- sets, b <- S.deleteMin a : S.deleteMax a : S.filter odd a : sets]
  -- CHECK: compare []
  putStr "compare "
  print [(a, b) | (a, b) <- pairs, compare a b /= compare (S.toList a) (S.toList b)]
  -- CHECK-NEXT: isProperSubmapOf []
  putStr "isProperSubmapOf "
  print [ (a, b) | (a, b) <- pairs
        , M.isProperSubmapOf (M.fromSet id b) (M.fromSet id a)
            /= (a /= b && S.toList b `isSubsequenceOf` S.toList a) ]
