-- `Strict` makes bindings, parameters and fields strict, unless they have a `~`.
-- RUN: hrc run %s 2>&1 | FileCheck %s --match-full-lines
{-# LANGUAGE Strict #-}
import Control.Exception

data Pair = Pair Int ~Int

ignores _ = ()
lazily ~x = ()
unused = undefined

fails :: a -> IO Bool
fails ~x = (evaluate x >> return False) `catch` \ (ErrorCall _) -> return True

main = do
  print =<< sequence
    [ fails (ignores undefined), fails (let x = undefined in ()), fails (let (a, b) = undefined in ())
    , fails (case undefined of x -> ()), fails ((\ x -> ()) undefined), fails (Pair undefined 1) ]
  -- CHECK: [True,True,True,True,True,True]
  print =<< sequence
    [ fails (lazily undefined), fails (let ~x = undefined in ()), fails (let f y = undefined in ())
    , fails (case (undefined, 1) of (a, b) -> ()), fails (Pair 1 undefined) ]
  -- CHECK-NEXT: [False,False,False,False,False]
