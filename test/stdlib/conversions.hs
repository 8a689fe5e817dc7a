-- Conversions among the types of fixed size go around Integer, so the program needs no GMP, and
-- rounding a number that is too large stops at the bounds.
-- RUN: hrc %s -o %t && %t 7 | FileCheck %s --match-full-lines
-- RUN: not grep -c __gmp %t
import Data.Word
import System.Environment

main :: IO ()
main = do
  [text] <- getArgs
  let n = read text :: Int
      x = fromIntegral n * 0.5 :: Float
      w = fromIntegral (negate n) :: Word
      huge = read (text ++ "e30") :: Double
  -- CHECK: (3.5,8.75,18446744073709551609,249,3,4,[3.5,4.5,5.5],6433.9297)
  print ( x, realToFrac x * 2.5 :: Double, w, fromIntegral w :: Word8, floor x :: Int
        , round x :: Word32, [x .. 5], x ^ n )
  -- CHECK-NEXT: [9223372036854775807,9223372036854775807,-9223372036854775808,-9223372036854775808]
  print ([floor huge, ceiling huge, floor (negate huge), ceiling (negate huge)] :: [Int])
