-- Each type of integers gives GHC's results on every pair of numbers around the word boundaries.
-- A line holds a checksum of one operation's results.
-- RUN: %run %s | diff %S/integers.out -
import Control.Exception
import Data.Bits
import Data.Int
import Data.List (foldl', nub)
import Data.Ratio
import Data.Word
import Numeric.Natural

boundaries :: [Integer]
boundaries =
  nub [s * 2 ^ k + d | k <- [0, 7, 8, 16, 31, 32, 62, 63, 64, 128], s <- [1, -1], d <- [-1, 0, 1]]

checksum :: Show a => a -> Int
checksum = foldl' (\total c -> (total * 131 + fromEnum c) `mod` 1000000007) 0 . show

report :: Show a => String -> a -> IO ()
report label results = putStrLn (label ++ " " ++ show (checksum results))

exercise :: (Integral a, Bits a, Show a, Read a) => String -> [a] -> IO ()
exercise name xs = do
    say "itself" (xs, map toInteger xs, map (\x -> read (show x) == x) xs)
    say "ring" [(x + y, x - y, x * y) | x <- xs, y <- xs]
    say "sign" [(negate x, abs x, signum x, even x, x ^ 3) | x <- xs]
    say "order" [(compare x y, x < y, x >= y, x == y, max x y) | x <- xs, y <- xs]
    say "division" [ (quot x y, rem x y, div x y, mod x y, quotRem x y, divMod x y)
                   | x <- xs, y <- xs, y /= 0, toInteger y /= -1 ]
    say "divisors" [gcd x y | x <- xs, y <- xs, x > 0, y >= 0]
    say "logic" [(x .&. y, x .|. y, xor x y) | x <- xs, y <- xs]
    say "bits" [(complement x, popCount x, bitSizeMaybe x, isSigned x) | x <- xs]
    say "shifts" [ (shiftL x n, shiftR x n, shift x (-n), rotateL x n, rotateR x n, testBit x n)
                 | x <- xs, n <- [0, 1, 7, 8, 31, 32, 63, 64, 65] ]
    say "conversion" [ (fromIntegral x :: Int8, fromIntegral x :: Word, fromIntegral x :: Int) | x <- xs ]
  where
    say :: Show b => String -> b -> IO ()
    say label = report (name ++ " " ++ label)

bounded :: (Integral a, FiniteBits a, Bounded a, Show a) => a -> String
bounded zero = show
  ( (minBound `asTypeOf` zero, maxBound `asTypeOf` zero, finiteBitSize zero)
  , [(countLeadingZeros x, countTrailingZeros x) | x <- [zero, 1, 12, minBound, maxBound]]
  , ([maxBound - 2 + zero ..], [minBound + 4 + zero, minBound + 2 ..], [zero + 5, 3 .. 1]) )

failure :: Show a => a -> IO ()
failure x = try (evaluate x) >>= \outcome -> putStrLn $ case outcome of
  Left (SomeException e) -> show e
  Right value -> "no failure: " ++ show value

main :: IO ()
main = do
  let as zero = map (\n -> fromInteger n `asTypeOf` zero) boundaries
  exercise "Integer" boundaries
  exercise "Int" (as (0 :: Int))
  exercise "Int8" (as (0 :: Int8))
  exercise "Int32" (as (0 :: Int32))
  exercise "Word" (as (0 :: Word))
  exercise "Word16" (as (0 :: Word16))
  mapM_ putStrLn
    [ bounded (0 :: Int16), bounded (0 :: Int64), bounded (0 :: Word8), bounded (0 :: Word32)
    , bounded (0 :: Word64) ]
  print (byteSwap16 0x1234, byteSwap32 0x12345678, byteSwap64 1, bitReverse8 3, bitReverse32 6)
  print (toIntegralSized (300 :: Int) :: Maybe Word8, toIntegralSized (-1 :: Int) :: Maybe Int8)
  print (product [1 .. 25], 2 ^ 100 `div` 3 ^ 20, lcm (2 ^ 70) 6, [2 ^ 63 - 1 .. 2 ^ 63 + 1])
  print (1 % 3 + 1 % 6, 3 % (-6), recip (-2 % 3), 0.125 :: Rational, [1 % 2, 1 .. 2], Just (-1 % 2))
  print (map round [5 % 2, 7 % 2, -5 % 2], floor (-1 % 3), ceiling (1 % 3), properFraction (-7 % 2))
  print (approxRational pi 0.01, approxRational (-0.3) 0.05, approxRational 0.1 0.2)
  print (2 ^ 64 - 1 :: Natural, [3, 2 ..] :: [Natural], divMod 7 (2 :: Natural))
  failure (1 - 2 :: Natural)
  failure (quot minBound (-1) :: Int8)
  failure (div 1 0 :: Word16)
  failure (1 % 0)
  failure (2 ^ (-1))
  failure (succ (maxBound :: Word8))
  failure (pred (minBound :: Int))
  failure (toEnum 300 :: Word8)
  failure (fromEnum (maxBound :: Word))
