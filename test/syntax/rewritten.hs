-- Extensions that are rewritten to plain syntax. The expected output is GHC 9.0's.
-- RUN: hrc run %s | diff - %S/rewritten.out
{-# LANGUAGE RecursiveDo, ParallelListComp, MonadComprehensions, NegativeLiterals, NumDecimals #-}
{-# LANGUAGE ViewPatterns, RankNTypes #-}
import Data.IORef

data Ring = Ring Int (IORef Ring)

ring :: IO Ring
ring = mdo
  putStrLn "before the knot"
  first <- Ring 1 <$> newIORef second
  let label = 2
  second <- Ring label <$> newIORef first
  case first of Ring n _ -> print n -- strict, so it must be outside the knot
  return first

walk :: Int -> Ring -> IO [Int]
walk 0 _ = return []
walk n (Ring x next) = (x :) <$> (readIORef next >>= walk (n - 1))

alternating :: Maybe [Int]
alternating = do
  rec evens <- Just (0 : odds)
      let odds = 1 : rest
      rest@(_ : _) <- Just (2 : evens)
  return (take 7 evens)

sign :: forall . Int -> String
sign -1 = "minus one"
sign _ = "other"

main :: IO ()
main = do
  ring >>= walk 5 >>= print
  print alternating
  print =<< mdo { ones <- return (1 : ones); return (take 2 ones) }
  let zip = (); return = (); guard = () -- the rewriting does not see these
  print [(x, y, z) | x <- [1 ..], even x | (succ -> y) <- "abc" | n <- [1, 2, 3, 4], let z = n * n]
  print [x + y | x <- Just 1, y <- Just 2, x < y]
  print [x | x <- Just 1, x > 1]
  print [(x, y) | x <- Just 1 | y <- Just 'a']
  print (abs -3, -1 `mod` 3, 5-1, 5 - 1, sign -1, max -1.5 -2)
  print (1e3 :: Int, 2.50e1 :: Integer, 1e20 `mod` 7, 1.5, 0.0 :: Int, 1e3 :: Double)
