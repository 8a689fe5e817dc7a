"""Generates a program of any length in which `main` reaches every definition."""

HEADER = """import Data.List (foldl')
import System.Environment (getArgs)

data Shape = Dot | Line Int | Box Int Int

step0 :: Int -> Int
step0 n = n
"""

UNIT = """
shape{i} :: Int -> Shape
shape{i} n
  | n `mod` {a} == 0 = Dot
  | even n = Line (n + {i})
  | otherwise = Box n {a}

area{i} :: Shape -> Int
area{i} Dot = {i}
area{i} (Line n) = n * {a}
area{i} (Box w h) = w * h + {i}

total{i} :: [Int] -> Int
total{i} [] = {a}
total{i} (x : xs) = area{i} (shape{i} x) - total{i} xs

step{i} :: Int -> Int
step{i} n = step{previous} (foldl' (+) (total{i} items) (map (* {a}) items) `mod` 1009)
  where items = [x + n | x <- [1 .. {a}], x /= n]

"""

FOOTER = """
main :: IO ()
main = do
  args <- getArgs
  print (step{last} (length args))
"""


def program(lines: int) -> str:
    count = max(1, lines // UNIT.count("\n"))
    units = (UNIT.format(i=i, previous=i - 1, a=3 + i % 11) for i in range(1, count + 1))
    return HEADER + "".join(units) + FOOTER.format(last=count)
