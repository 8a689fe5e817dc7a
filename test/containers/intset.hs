-- Data.IntSet and Data.Containers.ListUtils give GHC 9.0's results, also for negative and extreme keys.
-- RUN: hrc run --verify-core -I %S/Inputs %s | diff %S/intset.out -
{-# LANGUAGE CPP #-}
import Data.Containers.ListUtils
import qualified Data.IntSet as S
import Data.List (sort)
import Seeded

type K = Int
type Table = S.IntSet

keyOf :: Int -> Int -> K
keyOf n _ = n

-- A trie has one shape for its keys, and `==` compares shapes.
inspect :: Table -> (Bool, Table)
inspect set = (set == S.fromList (S.toList set), set)

ownChecks :: Int -> K -> [K] -> Table -> Table -> [(String, String)]
ownChecks _ _ items a _ =
  [ "nub" =: (nubOrd items, nubInt items, nubOrdOn (`mod` 5) items, take 3 (nubIntOn (`div` 2) [0 ..]))
  , "read" =: (read (show (Just a)) :: Maybe Table)
  ]

#include "Inputs/SetChecks.inc"
