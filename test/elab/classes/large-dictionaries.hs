-- Equal parts of a dictionary are made once, and a long chain of Haskell 98 instances is no loop.
-- RUN: %capped hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
-- RUN: %python -c "print('main = print (length (show ' + '(Just ' * 300 + '()' + ')' * 302)" > %t.hs
-- RUN: %capped hrc run -O0 %t.hs | FileCheck %s
-- CHECK: 2100

type T1 a = (a, a)
type T2 a = T1 (T1 a)
type T4 a = T2 (T2 a)
type T8 a = T4 (T4 a)
type T10 a = T8 (T2 a)
type A = T10 Int
type B = T10 A
type C = T10 B

same :: C -> Bool
same x = x == x
