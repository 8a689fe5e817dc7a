-- Very large Integers fit a small heap, though they are made where a recursion returns.
-- RUN: hrc %s -o %t && env HR_MAX_HEAP=32m %t | FileCheck %s --match-full-lines
-- RUN: env HR_GC_STRESS=1 %t | FileCheck %s --match-full-lines
import Control.Exception
import Data.Bits

factorial :: Integer -> Integer
factorial n = if n == 0 then 1 else n * factorial (n - 1)

main :: IO ()
main = do
  -- CHECK: (77338,"18192063202303451348")
  let digits = show (factorial 20000)
  print (length digits, take 20 digits)
  -- CHECK-NEXT: True
  print (read digits == product [1 .. 20000 :: Integer])

  -- This one is too large for eden.
  -- CHECK-NEXT: (1,3000000,True)
  let huge = bit 3000000 :: Integer
  print (popCount huge, popCount (huge - 1), (huge + 1) * (huge - 1) `div` huge == huge - 1)
  -- CHECK-NEXT: Left arithmetic overflow
  beyond <- try (evaluate (shiftL huge (2 ^ 40) > 0))
  print (beyond :: Either ArithException Bool)

  -- CHECK-NEXT: [5.0e-324,0.0,1.0e-323,Infinity,-1.0]
  print [encodeFloat 3 (-1076), encodeFloat 1 (-1075), encodeFloat 3 (-1075), fromInteger huge,
         encodeFloat (negate huge) (-3000000) :: Double]
  -- CHECK-NEXT: ((4503599627370496,-1126),(-12582912,-23))
  print (decodeFloat (5.0e-324 :: Double), decodeFloat (-1.5 :: Float))
