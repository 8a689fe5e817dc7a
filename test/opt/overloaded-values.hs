-- A value with a context is not kept between its uses, unless it is defined by itself.
-- RUN: hrc --verify-core %s -o %t
-- RUN: env HR_MAX_HEAP=48m timeout 20 %t | FileCheck %s --match-full-lines
import Data.List (scanl')

sums :: Num a => [a]
sums = scanl' (+) 0 (replicate 3000000 1)

-- Computed afresh at each use, this would take exponential time.
fibs :: Num a => [a]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

main :: IO ()
main = do
  -- CHECK: 3000000
  print (last sums :: Int)
  -- CHECK-NEXT: 2999999
  print (last (init sums) :: Int)
  -- CHECK-NEXT: 2880067194370816120
  print (fibs !! 90 :: Int)
