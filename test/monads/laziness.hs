-- What is evaluated, and what is not, is as in GHC's libraries.
-- RUN: %run %s | diff %S/laziness.out -
{-# LANGUAGE DeriveAnyClass, DeriveGeneric, FlexibleContexts #-}
import Control.Arrow
import Control.DeepSeq
import Control.Exception
import Control.Monad.Fix
import qualified Control.Monad.RWS as Lazy
import qualified Control.Monad.RWS.Strict as Strict
import Control.Monad.ST
import qualified Control.Monad.State as Lazy
import Control.Monad.State.Class
import qualified Control.Monad.State.Strict as Strict
import Control.Monad.Trans.Except
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Writer as Lazy
import Control.Monad.Writer.Class
import qualified Control.Monad.Writer.Strict as Strict
import Data.Array
import Data.Bifunctor (bimap)
import Data.Functor.Compose
import Data.Functor.Identity
import Data.List.NonEmpty (NonEmpty (..))
import qualified Data.List.NonEmpty as NonEmpty
import Data.Proxy
import Data.Semigroup
import GHC.Generics (Generic)

data Tree a = Leaf | Node (Tree a) !Double a (Tree a) deriving (Generic, NFData)
newtype Wrapped a = Wrapped a deriving Generic

instance NFData a => NFData (Wrapped a)

-- Shows a value, or `_` if that needs something undefined.
probe :: Show a => a -> IO String
probe x = (show x <$ evaluate (force (show x))) `catch` \(ErrorCall _) -> return "_"

row :: [IO String] -> IO ()
row probes = sequence probes >>= putStrLn . unwords

steps :: Monad m => (m Int -> Int) -> [IO String]
steps run = map (probe . run)
  [ undefined >> return 1, undefined *> pure 2, pure 3 <* undefined, fmap (const 4) undefined
  , undefined >>= \_ -> return 5, return undefined >> return 6, 7 <$ undefined ]

changes :: MonadState Int m => (m Int -> Int) -> [IO String]
changes run = map (\step -> probe (run (step >> return 0)))
  [put undefined, modify undefined, modify' undefined, state undefined, () <$ gets undefined]

outputs :: MonadWriter String m => (m Int -> Int) -> [IO String]
outputs run = map (\step -> probe (run (step >> return 0)))
  [tell undefined, writer undefined, censor undefined (tell ""), pass (return undefined)]

main :: IO ()
main = do
  row (steps (`Lazy.evalState` ()) ++ changes (`Lazy.evalState` 0))
  row (steps (`Strict.evalState` ()) ++ changes (`Strict.evalState` 0))
  row (steps (fst . runLazy) ++ outputs (fst . runLazy))
  row (steps (fst . runStrict) ++ outputs (fst . runStrict))
  row (steps lazyRWS ++ changes lazyRWS ++ outputs lazyRWS)
  row (steps strictRWS ++ changes strictRWS ++ outputs strictRWS)
  row (steps runIdentity ++ steps (either id id . runExcept) ++ steps (sum . runIdentity . runMaybeT))

  print (take 3 (Lazy.evalState (mapM (\x -> state (\s -> (s, s + x))) [1 ..]) 0))
  print (take 4 (Lazy.execWriter (mapM_ (tell . show) [9 ..])))
  print (take 3 (Strict.evalState (mfix (\xs -> gets (: xs))) 'a'), take 2 <$> mfix (Just . (1 :)))
  print (map (take 2) (mfix (\xs -> [1 : xs, 2 : xs])), take 2 (runST (mfix (return . ('s' :)))))
  print . take 2 =<< mfix (\xs -> print 0 >> return (True : xs))
  print (loop (\(n, xs) -> (take n xs, n : xs)) 2)

  row [ probe (fst ((const 1 *** id) undefined)), probe (fst (first (const 2) undefined))
      , probe (fst (bimap (const 3) id undefined)), probe (undefined == (Proxy :: Proxy ()))
      , probe (First 1 <> undefined), probe (undefined <> Last 2)
      , probe (NonEmpty.head (NonEmpty.map (const 1) undefined))
      , probe (NonEmpty.head (0 NonEmpty.<| undefined)), probe (NonEmpty.take 3 (NonEmpty.cycle (1 :| [2]))) ]
  let hole = undefined :: Int
  row [ probe (rnf [Just 1, Just hole]), probe (rnf (1 :: Int, 'c', "", Left hole :: Either Int ()))
      , probe (rwhnf [hole]), probe (rnf (const hole :: () -> Int)), probe (const 1 $!! (0 :| [hole]))
      , probe (rnf (Compose [Just hole])), probe (rnf (Max (Arg 'k' hole))), probe (force ("a", [True]))
      , probe (() <$ (const [hole] <$!!> Just ())) ]
  let holding x = Node (Node Leaf 1 x Leaf) 2 x Leaf
  row [ probe (rnf (holding hole)), probe (rnf (holding [1 .. 1000000 :: Int])), probe (rnf (Wrapped [hole]))
      , probe (rnf (holding (listArray (1 :: Int, 2) ["a", "b"]))), probe (rnf (holding (const hole :: () -> Int)))
      , probe (rnf (holding (listArray (1 :: Int, 2) ["a", show hole]))), probe (rnf (Wrapped (2 ^ 70 :: Integer))) ]
  where
    runLazy = Lazy.runWriter :: Lazy.Writer String Int -> (Int, String)
    runStrict = Strict.runWriter :: Strict.Writer String Int -> (Int, String)
    lazyRWS step = fst (Lazy.evalRWS step () (0 :: Int) :: (Int, String))
    strictRWS step = fst (Strict.evalRWS step () (0 :: Int) :: (Int, String))
