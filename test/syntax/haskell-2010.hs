-- Without pragmas, no extension and no rule of the core dialect changes a program.
-- RUN: hrc run %s | FileCheck %s --match-full-lines
import Data.Maybe (fromJust)

data Strict = Strict ! Int deriving Show

λx = 1
λ x = x + λx
a → b = a - b
(∀) = all
a – b = a * b
a *->* b = a ++ b

table !i = table !! i

pattern Nothing = 0
pattern (Just n) = n

same :: forall -> forall
same forall = forall

whole @ (first : _) `beside` ~ (a, _) = (whole, first, a)
headed all @(first : _) = (all, first)
prog primitive = primitive
pair a b = (a, b)

main = do
  print (λ 2, 5 → 3, (∀) even [2], 2 – 3, "a" *->* "b", Strict 1)
  -- CHECK: (3,2,True,6,"ab",Strict 1)
  print ("abc" !1, map (!0) ["x"], pattern (Just 4), same 's', prog 'p')
  -- CHECK-NEXT: ('b',"x",4,'s','p')
  print ("ab" `beside` (1, 2), headed "c")
  -- CHECK-NEXT: (("ab",'a',1),("c",'c'))
  let b1 = 'b'; _000 = '_'
  print (pair 0b1, pair 1_000, fromJust ((Just.do succ) 1))
  -- CHECK-NEXT: ((0,'b'),(1,'_'),2)
  print ((\ !n -> n) 1, let f a !b = a + b in f 1 2)
  -- CHECK-NEXT: (1,3)
