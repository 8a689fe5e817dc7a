-- Arrows, the functor types, semigroups, non-empty lists and fixed-point numbers give GHC's results.
-- RUN: %run %s | diff %S/functors.out -
import Control.Applicative (Alternative (..))
import Control.Arrow
import qualified Control.Category as Category
import Control.Monad.Zip
import Data.Bifoldable
import qualified Data.Bifunctor as Bi
import Data.Bitraversable
import Data.Fixed
import Data.Functor.Classes
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Contravariant
import Data.Functor.Identity
import qualified Data.Functor.Product as Functor
import qualified Data.Functor.Sum as Functor
import Data.List.NonEmpty (NonEmpty (..))
import qualified Data.List.NonEmpty as N
import Data.Proxy
import Data.Semigroup
import Data.Void

-- An arrow with only the methods that it must have.
newtype Stream a b = Stream { through :: [a] -> [b] }

instance Category.Category Stream where
  id = Stream id
  Stream g . Stream f = Stream (g . f)

instance Arrow Stream where
  arr = Stream . map
  first (Stream f) = Stream (uncurry zip . first f . unzip)

data Fifth
instance HasResolution Fifth where resolution _ = 15

roundTrip :: (Eq a, Show a, Read a) => a -> IO ()
roundTrip x = putStrLn (show (Just x) ++ " " ++ show (read (show [Just x]) == [Just x]))

main :: IO ()
main = do
  print ((length &&& reverse >>> succ *** take 1) "abc", map (negate +++ show <<< id) [Left 1, Right 2])
  print (map (left succ >>> right length >>> id ||| negate) [Left 1, Right "ab"], app (succ, 1))
  print (through (Stream (0 :) &&& returnA >>^ uncurry (+)) [1, 2, 3], through (second (Stream tail)) [(1, 2), (3, 4)])
  let twice = Kleisli (\x -> [x, x * 10])
  print (runKleisli (twice *** (twice <+> zeroArrow)) (1, 2), runKleisli (leftApp twice) (Left 3 :: Either Int ()))
  print (runKleisli ((succ ^>> twice) >>= \x -> fmap (+ x) twice) 1, runKleisli (right twice) (Left 'a'))
  print (case ArrowMonad (const 2) >>= \x -> pure (x + 1) of ArrowMonad f -> f ())

  roundTrip (Identity (-1), Const 'c' :: Const Char (), Proxy :: Proxy Int)
  roundTrip (Compose [Just 1, Nothing], Compose (Right ('a' :| "b") :: Either () (NonEmpty Char)))
  roundTrip (Functor.Pair (1, "x") (Identity "s"), [Functor.InL (Just 1), Functor.InR [2]])
  roundTrip (Min 1, Max (Arg 'k' (-2)), First (), Last "l", WrapMonoid "w", Option (Just 1))
  roundTrip [1.5, -0.129, 0, 1234.5 :: Centi]
  print (Identity 7 `div` 2 + 1, sqrt (Const 4) :: Const Double (), [Identity 'a' .. Identity 'c'], minBound :: Identity Bool)
  print (getConst (traverse (Const . show) [1, 2]), (+) <$> Compose [Just 1, Nothing] <*> Compose [Just 2] <|> empty)
  print (Functor.Pair [1, 2] (Just 3) >>= \x -> Functor.Pair [x, x] Nothing, sum (Functor.InR [1, 2] :: Functor.Sum Maybe [] Int))
  print [liftCompare compare xs ys | xs <- ["", "a", "ab"], ys <- ["", "a", "b"]]
  print ([compare1 x y | x <- [Nothing, Just 1], y <- [Nothing, Just 2]], eq2 (1, 'a') (1, 'a'), compare2 (Left 1) (Right 0))
  print (mzip [1, 2, 3] "ab", munzip (Just (1, 'a')), mzipWith (+) (1 :| [2]) (10 :| [20, 30]))
  print (map (getPredicate (length >$< Predicate even <> Predicate (> 0))) ["", "a", "ab"], getOp (contramap fst (Op id * 2 + 1)) (3, ()))
  print (getComparison (contramap snd defaultComparison <> contramap fst defaultComparison) (2, 'a') (1, 'a'))
  print (getEquivalence (comparisonEquivalence (0 >$ defaultComparison)) 'a' 'b', phantom (Const 1) :: Const Int Char)
  print (either absurd id (Right 1), vacuous [] :: [Int], asProxyTypeOf 1 (Proxy :: Proxy Double), length Proxy)

  print (Bi.bimap succ length (1, "ab"), Bi.first show (Left 1 :: Either Int ()), Bi.second not ('a', 'b', True))
  print (biList (1, 2), bifoldl (flip (:)) (flip (:)) [] (0, 1, 2), bifoldr' (-) (-) 0 (5, 3), bifoldl1 (-) (5, 3), bilength (Left 1))
  print (bisum (2, 3), bimaximum (2, 3), bifind odd (2, 3), biany even not (1, True), biconcatMap show show (1, 'a'))
  print =<< bifoldrM (\x n -> n <$ print x) (\y n -> y + n <$ print y) 1 ('a', 2)
  print (bitraverse (\x -> [x, -x]) (: "z") (1, 'a'), bisequence (Just 1, Just 'b'), biasum (Nothing, Just 1))
  let count n x = (n + 1, (n, x))
  print (bimapAccumL count count 0 ('a', "b"), bimapAccumR count count 0 ('a', "b"), bifoldMapDefault show show (1, 2))

  print (sconcat (Min 3 :| [1, 2]), mconcat [Max 'a', Max 'c'], sconcat (fmap Last (1 :| [2])), stimes 3 (First 1))
  print (Min (Arg 1 'a') <> Min (Arg 1 'b'), Max (Arg 1 'a') <> Max (Arg 1 'b'), mtimesDefault 0 "a", mtimesDefault 3 "ab")
  print (take 5 (cycle1 "ab"), appEndo (diff "a" <> diff "b") "", option 0 getMin (foldMap (Option . Just . Min) [2, 1]))

  let xs = 3 :| [1, 4, 1, 5]
  print (N.head xs, N.last xs, N.init xs, N.length xs, xs N.!! 2, N.uncons xs, N.nonEmpty "", N.isPrefixOf [3, 1] xs)
  print (N.sort xs, N.sortWith negate xs, N.nub xs, N.reverse xs, N.intersperse 0 xs, N.insert 2 [1, 3], N.xor (fmap odd xs))
  print (N.scanl (+) 0 xs, N.scanr1 (-) xs, N.inits "ab", N.tails "ab", N.splitAt 2 xs, N.break even xs, N.partition odd xs)
  print (N.group "aabca", N.groupAllWith odd [1 .. 5], N.groupWith1 odd xs, N.groupAllWith1 odd xs, N.transpose (xs :| [9 :| [8]]))
  print (N.unfoldr (\n -> (n, if n < 3 then Just (n + 1) else Nothing)) 1, N.unzip (N.zip xs (N.iterate succ 'a')))

  print (1 / 3 :: Milli, -1 / 3 :: Deci, 2.5 * 2.5 :: Deci, 7.9 :: Uni, recip 7 :: Pico, signum (-0.5) :: Centi, succ 1 :: Micro)
  print (map (showFixed True) [1.5, 2, -0.25, 100 :: Milli], [0.1, 0.3 .. 0.8 :: Deci], map MkFixed [1, 7, 14] :: [Fixed Fifth])
  print (properFraction (-2.75 :: Centi) :: (Int, Centi), round (2.5 :: Deci) :: Int, toRational (0.25 :: Centi))
  print (reads " -12.391 x" :: [(Centi, String)], reads "(3)" :: [(Deci, String)], readsPrec 7 "-1" :: [(Deci, String)])
  print (5.5 `mod'` 2 :: Double, (-5.5) `div'` (2 :: Double) :: Int, divMod' (-7.25) (2 :: Centi) :: (Int, Centi))
