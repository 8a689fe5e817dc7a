-- Every operation on Integer agrees with Python's, on both sides of 60 and 64 bits.
-- RUN: %python %S/Inputs/integers.py 20000 %t.in %t.expected
-- RUN: hrc %s -o %t && %t < %t.in | diff - %t.expected
-- RUN: %python %S/Inputs/integers.py 200 %t.in %t.expected
-- RUN: env HR_GC_STRESS=1 hrc run -O0 %s < %t.in | diff - %t.expected
import Data.Bits
import Data.Ratio

main :: IO ()
main = interact (unlines . map (unwords . map show . results . map read . words) . lines)

results :: [Integer] -> [Integer]
results [a, b] =
  [ a + b, a - b, a * b, a * a, negate a, abs a, a .&. b, a .|. b, xor a b, complement a, gcd a b
  , shiftL a count, shiftR a count, a + 1, 3 * a, mod a 8, div a 7
  , toInteger (fromInteger a :: Int), toInteger (fromInteger a :: Word)
  , truncate (fromInteger a :: Double), toInteger (popCount a)
  ] ++ map (toInteger . fromEnum) [a < b, a <= b, a == b, 5 < a, a <= -3, testBit a count]
    ++ if b == 0 then [] else
  [quot a b, rem a b, div a b, mod a b, q, r, numerator nearest, denominator nearest]
  where
    count = fromInteger (mod b 140)
    (q, r) = divMod a b
    nearest = toRational (fromRational (a % b) :: Double)
results _ = []
