-- The ways in which Haskell programs leave the types of arrays and containers to inference.
-- RUN: hrc run -O1 %s | diff %S/inference.out -
{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses, OverloadedStrings #-}
{-# LANGUAGE PatternSynonyms, ScopedTypeVariables, StandaloneDeriving, TypeApplications #-}
import Control.DeepSeq
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Control.Monad.State
import Data.Array.Base (IArray (..))
import Data.Array.IO (IOArray (..), IOUArray)
import Data.Array.ST
import Data.Array.Unboxed
import Data.Foldable (toList)
import qualified Data.IntMap as IntMap
import qualified Data.Map as Map
import Data.Sequence (Seq, pattern Empty, pattern (:<|))
import qualified Data.Sequence as Seq
import qualified Data.Set as Set
import Data.Tree
import Data.Word

deriving instance Ord a => Ord (Tree a)

data Board = Board { cells :: UArray (Int, Int) Word8, seen :: Set.Set (Tree Int) }
  deriving (Eq, Ord, Show)

-- An index that runs backwards.
newtype Rank = Rank Int deriving (Eq, Ord, Show)
instance Ix Rank where
  range (Rank a, Rank b) = map Rank [b, b - 1 .. a]
  index (_, Rank b) (Rank i) = b - i
  inRange (a, b) i = a <= i && i <= b
  rangeSize (Rank a, Rank b) = b - a + 1

-- An array of the user's own, with only the methods that it must have.
data Listed i e = Listed (i, i) [e]
instance IArray Listed e where
  bounds (Listed limits _) = limits
  numElements (Listed _ items) = length items
  unsafeArray limits entries = Listed limits (IntMap.elems (IntMap.fromList entries))
  unsafeAt (Listed _ items) = (items !!)

exchange table i j = do
  x <- readArray table i
  readArray table j >>= writeArray table i
  writeArray table j x

total :: (MArray a e IO, Num e) => a Int e -> IO e
total table = sum <$> getElems table

reversed :: [Double] -> UArray Int Double
reversed items = runSTUArray $ do
    table <- newListArray (1, n) items
    let go i j = when (i < j) $ exchange table i j >> go (i + 1) (j - 1)
    go 1 n
    return table
  where n = length items

fibonacci :: Int -> Integer
fibonacci n = runST $ do
  memo <- newArray (0, n) Nothing :: ST s (STArray s Int (Maybe Integer))
  let at k = readArray memo k >>= maybe (compute k >>= \x -> x <$ writeArray memo k (Just x)) return
      compute k = if k < 2 then return (toInteger k) else liftM2 (+) (at (k - 1)) (at (k - 2))
  at n

push :: Int -> StateT (IOUArray Int Int, Int) IO ()
push x = get >>= \(stack, top) -> lift (writeArray stack top x) >> put (stack, top + 1)

drain :: Seq a -> [a]
drain Empty = []
drain (x :<| rest) = x : drain rest

main :: IO ()
main = do
  print (reversed [1, 2.5, 4], fibonacci 100)
  boxed <- newListArray @IOArray (0, 2) [1, 2, 3.5]
  packed :: IOUArray Int Word8 <- newArray (0, 2) 100
  exchange boxed 0 2
  join (liftM3 (\a b c -> print (a, b, c)) (total boxed) (total packed) (getElems boxed))
  stack <- newArray_ (0, 2)
  evalStateT (mapM_ push [7, 8, 9]) (stack, 0)
  getAssocs stack >>= print
  print (listArray (Rank 1, Rank 3) "abc" // [(Rank 1, 'z')] :: UArray Rank Char)
  let listed = accum (+) (listArray (1, 3) [10 ..] // [(1, 0)]) [(2, 5)] :: Listed Int Int
  print (assocs listed, runSTUArray (thaw listed))
  print (Board (listArray ((0, 0), (0, 1)) [255, 256 - 1]) (Set.fromList [Node 2 [], Node 1 []]))
  print (drain "ab" :: String, toList (Seq.fromList [1, 2] <> pure 3))
  print (Map.fromList @String @Int [("a", 1)], sequenceA (Map.singleton 1 [True, False]))
  outcome <- try (evaluate (force (Map.singleton 'k' (IntMap.singleton 1 (Seq.singleton (div 1 0 :: Int))))))
  putStrLn (either (\DivideByZero -> "forced") show outcome)
