-- Dictionaries that grow without end get a few copies, and are then built at run time.
-- RUN: %run %s | FileCheck %s --match-full-lines
-- RUN: test $(%capped hrc -O0 --emit-core %s | grep -c '^Main.fan') -le 20
{-# LANGUAGE RankNTypes #-}

data Nest a = Stop | Nest a (Nest (a, a)) deriving (Eq, Ord, Show)

nest :: Int -> a -> Nest a
nest 0 _ = Stop
nest n x = Nest x (nest (n - 1) (x, x))

fan :: Show a => Int -> a -> Int
fan 0 x = length (show x)
fan n x = fan (n - 1) [x] + fan (n - 1) (Just x)

wrapped :: Int -> String
wrapped depth = go depth 'x'
  where
    go :: Show a => Int -> a -> String
    go 0 x = show x
    go n x = go (n - 1) [x]

twice :: (forall a . Num a => a -> a) -> (Int, Double)
twice f = (f 2, f 0.5)

main :: IO ()
main = do
  -- CHECK: Nest 'a' (Nest ('a','a') (Nest (('a','a'),('a','a')) Stop))
  print (nest 3 'a')
  -- CHECK-NEXT: (True,LT,5167)
  print (nest 9 () == nest 9 (), compare (nest 8 ()) (nest 9 ()), length (show (nest 10 ())))
  -- CHECK-NEXT: (9088,81)
  print (fan 8 True, length (wrapped 40))
  -- CHECK-NEXT: (6,0.75)
  print (twice (\x -> x * x + x))
