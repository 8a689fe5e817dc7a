-- Code against mtl's classes becomes a loop over raw numbers, although `fmap = liftM` and the
-- superclasses make the dictionaries cyclic. Lists fuse through `Foldable`, `Enum` and `Num`.
-- RUN: hrc --emit-core --verify-core %s | sed -n '/^entry =/,$p' > %t
-- RUN: FileCheck %s --implicit-check-not='{{let |new |Box|eval}}' < %t
-- RUN: %exits 0 %run %s
{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses #-}
import Control.Monad.Reader
import Control.Monad.State.Strict

foreign import ccall "labs" opaque :: Int -> Int
foreign import ccall "exit" exit :: Int -> IO ()

newtype Counter a = Counter { count :: Int -> (a, Int) }
instance Functor Counter where fmap = liftM
instance Applicative Counter where { pure x = Counter (\n -> (x, n)); (<*>) = ap }
instance Monad Counter where m >>= k = Counter (\n -> case count m n of (x, o) -> count (k x) o)
instance MonadState Int Counter where state = Counter

walk :: (MonadReader Int m, MonadState Int m) => Int -> m ()
walk n = forM_ [1 .. n] $ \i -> do
  step <- asks (* i)
  modify' (+ step)

squares :: (Enum a, Num a) => a -> a
squares n = sum (fmap (\x -> x * x) [1 .. n])

-- CHECK: entry =
-- CHECK-COUNT-3: loop
main :: IO ()
main = do
  let n = opaque 20
  inIO <- execStateT (runReaderT (walk n) 2) 0
  exit (inIO + snd (count (runReaderT (walk n) 3) 0) + squares n - 3920)
