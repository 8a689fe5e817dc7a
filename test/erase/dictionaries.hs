-- Closed dictionaries are gone when erasure ends, and a method that is not used is not reached.
-- RUN: hrc -O0 --emit-core --verify-core %s > %t
-- RUN: FileCheck %s < %t --implicit-check-not=neverUsed --implicit-check-not=Integer \
-- RUN:   --implicit-check-not='{{new (Num|Ord|Eq|Shape)#}}'
-- RUN: FileCheck %s < %t --check-prefix=METHOD
-- RUN: FileCheck %s < %t --check-prefix=LOCAL
-- RUN: FileCheck %s < %t --check-prefix=HIDDEN
-- RUN: %run %s | FileCheck %s --check-prefix=OUT --match-full-lines
{-# LANGUAGE ConstraintKinds, ExistentialQuantification, RankNTypes #-}

class Shape a where
  area, corners :: a -> Int
  corners _ = error "neverUsed"

newtype Square = Square Int
instance Shape Square where area (Square n) = n * n
instance Shape a => Shape [a] where area = sum . map area

type Number a = (Num a, Ord a)

-- One copy for each dictionary, also through a tuple of them and after another argument.
-- CHECK-DAG: Main.larger@{{.*}}numInt#{{.*}} = \ x{{[^ ]*}} y{{[^ ]*}} ->
-- CHECK-DAG: Main.larger@{{.*}}numDouble#{{.*}} = \ x{{[^ ]*}} y{{[^ ]*}} ->
larger :: Number a => a -> a -> a
larger x y = if x == y then x + y else max x y

-- A method that is a primitive is expanded in place.
-- METHOD-LABEL: Main.double@numInt# =
-- METHOD-NOT:     Hrc.
-- METHOD:         IntAdd
double :: Num a => a -> a
double x = x + x

-- LOCAL-LABEL: Main.both =
-- LOCAL-DAG:     IntMul
-- LOCAL-DAG:     DoubleMul
both :: Int -> Double -> (Int, Double)
both i d = (square i, square d)
  where square x = x * x

-- A dictionary in a value has only the methods that are selected at run time.
class Named a where
  name, nickname :: a -> String
instance Named Bool where
  name = show
  nickname _ = "neverUsed"

data Someone = forall a . Named a => Someone a

-- HIDDEN: new Named# {{[^ ]+}} Unit
everyone :: [Someone]
everyone = [Someone True]

main :: IO ()
main = do
  -- OUT: (4,2.5,6,(4,2.25),13)
  print (larger 2 (2 :: Int), larger 1 (2.5 :: Double), double (3 :: Int), both 2 1.5,
         area [[Square 2], [Square 3]])
  -- OUT-NEXT: ["True"]
  print [name x | Someone x <- everyone]
