-- A constant inside a function is computed twice at most, but a long one is not kept.
-- RUN: hrc --verify-core %s -o %t
-- RUN: env HR_MAX_HEAP=64m timeout 20 %t 300000 | FileCheck %s --match-full-lines
-- RUN: env HR_GC_STRESS=1 %t 3 2> %t.err | FileCheck %s --check-prefix=SMALL
-- RUN: FileCheck %s --check-prefix=TRACE < %t.err
import Control.Monad
import Data.List (nub)
import Debug.Trace
import System.Environment

-- Each branch passes a constant to the code that they share.
ranking :: String -> [Int]
ranking mode = map (+ 1) (best (case mode of "few" -> [1, 2]; _ -> [3, 4, 5]))

best :: [Int] -> [Int]
best [] = []
best (n : ns) = length (queens (n + 3)) : best ns

queens :: Int -> [[Int]]
queens n = iterate (concatMap extend) [[]] !! n
  where extend qs = [q : qs | q <- [1 .. n], and [q /= p && abs (q - p) /= d | (d, p) <- zip [1 ..] qs]]

solution :: Int -> Int
solution k = head (queens 8 !! (k `mod` 10))

stream :: Int -> Int
stream k = from 0 !! k

from :: Int -> [Int]
from n = n `seq` n : from (n + 1)

traced :: Int -> [Int]
traced k = drop k (trace "again" (take 9 (from 0)))

main :: IO ()
main = do
  [count] <- map read <$> getArgs
  -- TRACE-COUNT-3: again
  forM_ [1 .. min 3 count] (\k -> length (traced k) `seq` return ())
  -- CHECK: 1230000
  -- SMALL: 11
  print (sum (map solution [1 .. count]))
  -- CHECK-NEXT{LITERAL}: [[5,41,93]]
  print (nub [ranking (show k) | k <- [1 .. count]])
  -- CHECK-NEXT: [3000000,6000000,9000000,12000000]
  -- SMALL: [30,60,90,120]
  print [stream (k * 10 * count) | k <- [1 .. min 4 (count + 1)]]
