-- Data.Set gives GHC 9.0's results in the user's order, and its trees are in balance.
-- RUN: hrc run --verify-core -I %S/Inputs %s | diff %S/set.out -
{-# LANGUAGE CPP #-}
import Data.Foldable (toList)
import Data.List (sort)
import qualified Data.Set as S
import Seeded

type K = Tagged
type Table = S.Set K

keyOf :: Int -> Int -> K
keyOf = Tagged

inspect :: Table -> (Bool, Table)
inspect set = (S.valid set, set)

ownChecks :: Int -> K -> [K] -> Table -> Table -> [(String, String)]
ownChecks seed key items a b =
  [ "fromDescList" =: map inspect
      [S.fromDescList (reverse (sort items)), S.fromDistinctDescList (S.toDescList a)]
  , "antitone" =: (S.spanAntitone (< key) a, S.takeWhileAntitone (<= key) a, S.dropWhileAntitone (<= key) a)
  , "positions" =: (S.lookupIndex key a, [(S.elemAt n a, inspect (S.deleteAt n a)) | n >= 0, n < S.size a])
  , "splitAt" =: (S.splitAt n a, inspect (S.take n a), inspect (S.drop n a))
  , "products" =: (S.powerSet (S.take 4 a), S.cartesianProduct (S.take 3 a) b, S.disjointUnion a b)
  , "compare" =: [compare x y | x <- [a, b, S.deleteMax a], y <- [a, S.deleteMin a]]
  , "Foldable" =: (toList a, length a, foldMap show a, elem key a, [(minimum a, maximum a) | not (null a)])
  , "read" =: (read (show (Just (S.map weigh a))) :: Maybe (S.Set Int))
  ]
  where n = mod seed (S.size a + 3) - 1

#include "Inputs/SetChecks.inc"
