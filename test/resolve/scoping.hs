-- Without `ScopedTypeVariables` the variables of a head are not in scope in its methods.
-- RUN: hrc run %s | FileCheck %s --match-full-lines
-- CHECK: 3
class Sized a where size :: a -> Int

instance Sized [a] where
  size xs = count xs + count "x"
    where count :: [a] -> Int
          count = length

main = print (size [(), ()])
