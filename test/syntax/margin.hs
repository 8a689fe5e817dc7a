-- As in GHC, a `do` block or the fields of a record may start at the margin,
-- and a guard may have a type.
-- RUN: hrc run %s | FileCheck %s --match-full-lines
number text = case words text of
  [word] | [(n, "")] <- reads word :: [(Int, String)], n > 0 -> n
  _ -> 0

data Size = Size {
width :: Int,
height :: (Int,
Int)
} deriving Show

main = do
let numbers = map number ["12", "-1"]
print numbers
-- CHECK: [12,0]
print Size {
width = sum numbers, height = (1, 2) }
-- CHECK-NEXT: Size {width = 12, height = (1,2)}
