-- Runs checks on generated inputs. Each check prints a digest of its results, or all of them if the
-- program gets an argument. The `.out` files are GHC 9.0's: `runghc -iInputs NAME.hs > NAME.out`.
module Seeded where

import Control.Exception
import Data.Bits
import Data.List (foldl')
import System.Environment

-- An endless list of numbers that are not negative.
numbers :: Int -> [Int]
numbers seed = map (\n -> shiftR n 33 .&. 0x3fffffff) (drop 2 (iterate next seed))
  where next n = n * 6364136223846793005 + 1442695040888963407

-- Lists of all small lengths, of keys that are dense, sparse or extreme, with both signs.
keysFrom :: Int -> Int -> [Int]
keysFrom style seed = map key (take (mod count (if mod style 5 == 0 then 4 else 70)) rest)
  where
    count : rest = numbers seed
    key n = case mod style 4 of
      0 -> mod n 24 - 8
      1 -> mod n 400 - 150
      2 -> mod n 90 + 128 * mod seed 3
      _ -> [minBound, maxBound, 0, bit 62, -(bit 40), 4096] !! mod n 6 + mod (div n 6) 5 - 2

-- A key that is compared by its number alone, so that its tag shows which of two equal keys stays.
data Tagged = Tagged Int Int
instance Eq Tagged where Tagged a _ == Tagged b _ = a == b
instance Ord Tagged where compare (Tagged a _) (Tagged b _) = compare b a
instance Show Tagged where show (Tagged a tag) = show a ++ "#" ++ show tag

runChecks :: (Int -> [(String, String)]) -> IO ()
runChecks checks = do
  isVerbose <- not . null <$> getArgs
  let results = map checks [1 .. 160]
      digests = foldl' (\sums run -> strictly (zipWith digest sums run)) (repeat 0) results
  if isVerbose
    then mapM_ (mapM_ (\(name, text) -> putStrLn (name ++ " " ++ text))) results
    else mapM_ putStrLn (zipWith (\(name, _) n -> name ++ " " ++ show n) (checks 0) digests)
  where
    digest :: Int -> (String, String) -> Int
    digest start (_, text) = foldl' (\n c -> mod (n * 131 + fromEnum c) 1000000007) start text
    strictly sums = sum sums `seq` sums

infix 0 =:
(=:) :: Show a => String -> a -> (String, String)
name =: result = (name, show result)

-- Says whether evaluating a value fails.
probe :: String -> a -> IO ()
probe name x = try (evaluate x) >>= \outcome -> putStrLn (name ++ either failed (const " works") outcome)
  where
    failed :: SomeException -> String
    failed _ = " fails"
