-- Eq, Ord, Show, Read, Enum, Bounded and Ix. The expected output is GHC 9.0's.
-- RUN: hrc run %s 2>&1 | diff - %S/stock.out
{-# LANGUAGE EmptyDataDeriving, GADTs, KindSignatures, StandaloneDeriving #-}
{-# LANGUAGE FlexibleInstances, UndecidableInstances #-}
import Control.Exception
import Data.Ix

infixr 5 :+
infixl 3 `Beside`

data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)
data Only = Only deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)
data Cell = Cell Colour Bool Char deriving (Eq, Ord, Show, Bounded, Ix)
data Never deriving (Eq, Ord, Show, Read)
newtype Age = Age { years :: Int } deriving (Eq, Ord, Show, Read, Bounded, Ix)

data Shape a
  = Dot
  | Line !Int (Shape a)
  | a :+ Shape a
  | a `Beside` Double
  | Named { label :: a, (%%) :: Maybe Int }
  | Blank {}
  | (:*) a a
  deriving (Eq, Ord, Show, Read)

data Few = One Double | Two Double Double deriving (Eq, Ord)
newtype Same = Same Double deriving (Eq, Ord)
data Phantom (f :: * -> *) a = Phantom Int deriving (Eq, Show)
data Rose a = Rose a [Rose a] deriving (Eq, Ord, Show, Read)

data Pair :: * -> * -> * where
  Pair :: y -> x -> Pair x y
  deriving (Eq, Show)

data Expr a where
  Number :: Int -> Expr Int
  IsZero :: Expr Int -> Expr Bool
  Hidden :: Show b => b -> Expr ()
deriving instance Show (Expr a)

data Tag a where { IntTag :: Tag Int; BoolTag :: Tag Bool; AnyTag :: Int -> Tag a }
deriving instance Eq (Tag a)
deriving instance Ord (Tag a)
deriving instance Show (Tag Int)

newtype Fix f = In (f (Fix f))
deriving instance Show (f (Fix f)) => Show (Fix f)

shapes :: [Shape Int]
shapes = [Dot, Line (-1) Dot, Line 2 Blank, 1 :+ 2 :+ Dot, (-1) `Beside` (-2), Named (-3) (Just (-4)), Blank, (:*) 1 2]

failure :: a -> IO ()
failure x = (evaluate x >> putStrLn "no failure") `catch` \ (ErrorCall message) -> putStrLn message

operators :: Ord a => a -> a -> ([Bool], Ordering)
operators x y = ([x == y, x /= y, x < y, x <= y, x > y, x >= y], compare x y)

main :: IO ()
main = do
  mapM_ (print . Just) shapes
  print shapes
  print (map (read . show . Just) shapes == map Just shapes, read (show shapes) == shapes)
  print [[fromEnum (compare x y) | y <- shapes] | x <- shapes]
  print (and [(x == y) == (i == j) | (i, x) <- zip [0 ..] shapes, (j, y) <- zip [0 :: Int ..] shapes])
  mapM_ (\ text -> print (reads text :: [(Maybe (Shape Int), String)]))
    ["Just Named {label = 1, (%%) = Nothing}", " ( Just ((Dot)) ) x", "Just Line 1 Dot", "Just (1 :+ Dot",
     "Just (Named {(%%) = Nothing, label = 1})", "Just Dotty"]
  print (read "Rose Red [Rose Blue []]" :: Rose Colour, read "Age { years = -2 }" :: Age)
  print (length (reads "x" :: [(Never, String)]), Nothing == (Nothing :: Maybe Never))

  let nan = 0 / 0
  mapM_ print [operators (One nan) (One 1), operators (Two nan 1) (Two 1 2), operators (One 1) (Two 0 0)]
  print (operators (Same nan) (Same 1), operators ('a' `Beside` nan) ('a' `Beside` 1))
  print (operators Red Blue, operators Only Only, Line 1 undefined < (Line 2 undefined :: Shape ()))

  print ([minBound .. maxBound :: Colour], [Green ..], [Blue, Green ..], [Red, Blue ..], [Only ..])
  print (succ Red, pred Blue, map fromEnum [Red, Blue], toEnum 1 :: Colour, take 3 [Red, Red ..])
  failure (succ Blue)
  failure (pred Red)
  failure (toEnum 3 :: Colour)
  print (minBound :: Cell, maxBound :: Cell, maxBound :: Age)
  let bounds = (Cell Green False 'a', Cell Blue True 'b')
  print (range bounds, map (index bounds) (range bounds), rangeSize bounds)
  print (inRange bounds (Cell Red True 'a'), range (Green, Blue), index (Green, Blue) Blue)
  print (inRange (Red, Green) Blue, range (Age 1, Age 2), range (Only, Only))
  failure (index (Red, Green) Blue)

  print (Phantom 1 :: Phantom Maybe (Int -> Int), Pair 'y' True, Pair () 'a' == Pair () 'b')
  print (IsZero (Number (-1)), Hidden "inside", In (Just (In Nothing)))
  print (IntTag, IntTag == AnyTag 1, compare BoolTag (AnyTag 1), AnyTag 2 > AnyTag 1)
