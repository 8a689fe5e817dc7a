-- Data.Sequence gives GHC 9.0's results on trees of many shapes.
-- RUN: hrc run --verify-core -I %S/Inputs %s | diff %S/sequence.out -
import Control.Applicative
import Control.Monad.Fix
import Data.Foldable
import Data.Sequence (Seq (..), ViewL (..), ViewR (..), (<|), (><), (|>))
import qualified Data.Sequence as Q
import Seeded

main :: IO ()
main = do
  runChecks checks
  print (Q.index (Q.replicate (2 ^ 50) 'x' |> 'y') (2 ^ 50), length (Q.cycleTaking (2 ^ 40) (Q.fromList "abc")))
  probe "items" (length (Q.adjust undefined 0 (fmap undefined (Q.fromList [undefined, ()]))))
  probe "adjust'" (Q.adjust' undefined 0 (Q.singleton ()))
  probe "index" (Q.index (Q.singleton ()) 1)
  probe "replicate" (Q.replicate (-1) ())

-- Grows at both ends and by joins.
grown :: Int -> Seq Int
grown seed = foldl' step Empty (take (mod seed 60) (numbers seed))
  where
    step items n = case mod n 7 of
      0 -> items >< Q.fromList [1 .. mod n 23]
      1 -> Q.fromFunction (mod n 19) negate >< items
      2 -> Q.drop 1 items
      3 -> foldl' (\more k -> Q.insertAt (mod (n * k) (length more + 1)) k more) items [1 .. 9]
      _ -> if odd (div n 7) then mod n 100 <| items else items |> mod n 100

-- Reads the items by position and from both ends, which fails if a stored size is wrong.
inspect :: Seq Int -> ([Int], Bool)
inspect items = (list, list == forwards items && reverse list == backwards items)
  where
    list = map (Q.index items) [0 .. length items - 1]
    forwards Empty = []
    forwards (x :<| rest) = x : forwards rest
    backwards (rest :|> x) = x : backwards rest
    backwards _ = []

checks :: Int -> [(String, String)]
checks seed =
  [ "build" =: map inspect [a, a >< b, (1 :<| a) :|> 2, Q.replicate seed 1, Q.iterateN (mod seed 9) (* 2) 1]
  , "unfold" =: (Q.unfoldr (\n -> [(n, n - 1) | n > 0] `at` 0) few, Q.unfoldl (\n -> [(n - 1, n) | n > 0] `at` 0) few)
  , "replicateA" =: Q.replicateA (mod seed 4) "ab"
  , "cycleTaking" =: inspect (Q.cycleTaking (seed - 3) (0 <| small))
  , "views" =: (Q.viewl a, Q.viewr a, Q.null a, Q.length a)
  , "lookup" =: (Q.lookup i a, a Q.!? (i + 1))
  , "update" =: map inspect [Q.update i 7 a, Q.adjust negate i a, Q.adjust' succ i a]
  , "insertAt" =: map inspect [Q.insertAt i 7 a, Q.deleteAt i a]
  , "splitAt" =: (Q.splitAt i a, inspect (Q.take i a), inspect (Q.drop i a))
  , "parts" =: (Q.tails small, Q.inits small, Q.chunksOf (few + 1) a)
  , "spans" =: [f (< 80) a | f <- [Q.spanl, Q.spanr, Q.breakl, Q.breakr, Q.partition]]
  , "whiles" =: [f (< 80) a | f <- [Q.takeWhileL, Q.takeWhileR, Q.dropWhileL, Q.dropWhileR, Q.filter]]
  , "find" =: (Q.findIndicesL odd a, Q.elemIndicesR 2 a, Q.elemIndexL 3 a, Q.findIndexR (> 90) a)
  , "sort" =: (Q.sort a, Q.sortOn (`mod` 5) a, Q.sortBy (flip compare) a, Q.unstableSort a)
  , "withIndex" =: ( inspect (Q.mapWithIndex (*) a), Q.traverseWithIndex (\n x -> ([n], x)) a
                   , Q.foldMapWithIndex (\n x -> [n + x]) a, Q.foldrWithIndex (\n x r -> n * x - r) 0 a
                   , Q.foldlWithIndex (\r n x -> n * x - r) 0 a )
  , "reverse" =: map inspect [Q.reverse a, Q.intersperse 0 a]
  , "scans" =: [Q.scanl (-) 0 a, Q.scanr (-) 0 a, Q.scanl1 (-) (a |> 1), Q.scanr1 (-) (a |> 1)]
  , "zip" =: (Q.zip a b, Q.zip3 a b small, Q.zipWith4 (\w x y z -> w - x * y + z) a b a b, Q.unzip (Q.zip a b))
  , "folds" =: (foldr (-) 0 a, foldl (flip (-)) 0 a, foldl' (flip (-)) 0 a, foldr' (-) 0 a, sum a, toList a)
  , "monad" =: ((+) <$> small <*> small, small >>= \x -> Q.replicate (mod x 3) x, small *> small, 0 <$ small)
  , "alternative" =: (small <|> empty, take 3 <$> mfix (\xs -> (: xs) <$> small))
  , "compare" =: (a == b, compare a b, a == Q.fromList (toList a), read (show (Just a)) == Just a)
  ]
  where
    a = grown seed
    b = grown (seed * 7 + 1)
    small = Q.take few b
    few = mod seed 6
    i = mod (head (numbers seed)) (length a + 4) - 2
    at items n = lookup n (zip [0 :: Int ..] items)
