-- `deriving via`, and `NFData` without a written method. The expected output is GHC 9.0's.
-- RUN: hrc run %s | diff - %S/via.out
-- RUN: hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
{-# LANGUAGE DerivingVia, DeriveAnyClass, DeriveGeneric, StandaloneDeriving #-}
import Control.DeepSeq
import Control.Exception
import Control.Monad.State
import Data.Monoid
import Data.Semigroup (Max (..))
import GHC.Generics (Generic)

newtype Score = Score Int
  deriving (Semigroup, Monoid) via Sum Int
  deriving (Eq, Ord) via (Dual Int)
  deriving stock Show

data Level = Low | Middle | High
  deriving (Eq, Ord, Show, Bounded)
  deriving (Semigroup, Monoid) via Max Level

newtype Counter a = Counter (Int -> Maybe (a, Int))
  deriving (Functor, Applicative, Monad) via StateT Int Maybe

newtype Earliest a = Earliest (Maybe a) deriving Show
deriving via First a instance Semigroup (Earliest a)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Generic, NFData)

data Pair a = Pair Int [a] deriving Generic
instance NFData a => NFData (Pair a)

isWhole :: NFData a => a -> IO Bool
isWhole x = (evaluate (rnf x) >> return True) `catch` \(ErrorCall _) -> return False

main :: IO ()
main = do
  print (mconcat [Score 1, Score 2], Score 1 < Score 2, mconcat [Middle, Low], mempty :: Level)
  let next = Counter (\n -> Just (n, n + 1))
  case mapM (const next) "abc" of Counter run -> print (run 5)
  print (Earliest Nothing <> Earliest (Just 1) <> Earliest (Just 2))
  print =<< mapM isWhole [Node Leaf "a" Leaf, Node Leaf ['a', error "x"] Leaf, Node Leaf "" (error "y")]
  print =<< mapM isWhole [Pair 1 "a", Pair (error "x") "", Pair 1 [error "y"]]
