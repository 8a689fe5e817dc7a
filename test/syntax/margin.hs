-- As in GHC, a `do` block may start at the margin, and a guard may have a type.
-- RUN: hrc run %s | FileCheck %s --match-full-lines
number text = case words text of
  [word] | [(n, "")] <- reads word :: [(Int, String)], n > 0 -> n
  _ -> 0

main = do
let numbers = map number ["12", "-1"]
print numbers
-- CHECK: [12,0]
print (sum numbers)
-- CHECK-NEXT: 12
