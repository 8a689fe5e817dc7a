-- Boxed and unboxed arrays, mutable and not, give GHC 9.0's results.
-- RUN: hrc run --verify-core -I %S/Inputs %s | diff %S/arrays.out -
{-# LANGUAGE FlexibleContexts, ScopedTypeVariables #-}
import Control.Monad.ST
import qualified Data.Array as A
import Data.Array.Base (numElements, unsafeAt, unsafeRead, unsafeWrite)
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed
import Data.Array.Unsafe
import Data.Int
import Data.Word
import Seeded

data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Show, Ix)

main :: IO ()
main = do
  runChecks checks
  mutable
  probe "lazy" (listArray (0, 1) [undefined] :: Array Int Int)
  probe "strict" (listArray (0, 1) [undefined] :: UArray Int Int)
  probe "unset" (A.listArray (0, 1) "a" A.! (1 :: Int))
  probe "accumArray" (A.accumArray undefined 'a' (0, 1) [(0 :: Int, 'b')])
  probe "entry outside" (A.array (0, 1) [(2 :: Int, 'b')])
  probe "column outside" ((listArray ((0, 0), (2, 2)) [] :: UArray (Int, Int) Int) ! (0, 3))
  probe "bit outside" ((listArray (0, 2) [] :: UArray Int Bool) ! 3)
  probe "far outside" ((listArray (1, 2) [] :: UArray Int Word8) ! minBound)

checks :: Int -> [(String, String)]
checks seed =
  [ "boxed" =: (boxed, A.bounds boxed, A.indices boxed, boxed A.// entries, A.accum (-) boxed entries)
  , "accumArray" =: (A.accumArray (flip (:)) [] limits entries, A.ixmap (0, top) (+ low) boxed)
  , "instances" =: (fmap negate boxed, traverse (\x -> ([x], x)) boxed, foldr (-) 0 boxed, foldl (-) 0 boxed)
  , "compare" =: (compare boxed (boxed A.// entries), boxed == boxed A.// entries, read (show (Just boxed)) == Just boxed)
  , "generic" =: exercise boxed id
  , "Int" =: exercise packed (* 0x123456789abcd)
  , "Bool" =: exercise packed' odd
  , "Char" =: exercise (listArray limits (cycle "a\1114111")) (toEnum . (`mod` 70000)) `asPacked` 'a'
  , "Double" =: exercise (listArray limits []) ((/ 8) . fromIntegral) `asPacked` (0 :: Double)
  , "Float" =: exercise (listArray limits []) ((/ 3) . fromIntegral) `asPacked` (0 :: Float)
  , "signed" =: (wrapped (0 :: Int8), wrapped (0 :: Int16), wrapped (0 :: Int32), wrapped (0 :: Int64))
  , "unsigned" =: (wrapped (0 :: Word8), wrapped (0 :: Word16), wrapped (0 :: Word32), wrapped (0 :: Word))
  , "grid" =: let grid = listArray ((Clubs, low), (Spades, low + top)) values :: UArray (Suit, Int) Int
              in (grid, [grid ! (Hearts, i) | i <- range limits], numElements grid)
  , "runSTUArray" =: runSTUArray (newArray limits True >>= \a -> mapM_ (\(i, _) -> writeArray a i False) entries >> return a)
  , "runSTArray" =: runSTArray (thaw packed >>= mapArray show)
  ]
  where
    low = mod seed 7 - 3
    top = mod seed 20 - 1
    limits = (low, low + top)
    values = numbers seed
    entries = [(low + mod n (top + 1), n) | top >= 0, n <- take 9 (numbers (-seed))]
    boxed = A.listArray limits values
    packed = listArray limits (take 5 values) :: UArray Int Int
    packed' = amap odd packed

    exercise :: IArray a e => a Int e -> (Int -> e) -> (a Int e, a Int e, a Int e, [(Int, e)], [e])
    exercise source make =
      ( source // [(i, make n) | (i, n) <- entries], accum (const make) source entries
      , accumArray (const make) (make 1) limits entries, assocs (ixmap (0, top) (+ low) source)
      , map (unsafeAt source) [0 .. top] )
    asPacked :: (UArray Int e, a, b, c, d) -> e -> (UArray Int e, a, b, c, d)
    asPacked results _ = results
    wrapped :: (Num e, IArray UArray e) => e -> UArray Int e
    wrapped zero = accumArray (\x n -> x - fromIntegral n) zero limits entries

mutable :: IO ()
mutable = do
  a <- newListArray (1, 4) [1 ..] :: IO (IOUArray Int Int)
  copy :: UArray Int Int <- freeze a
  boxed :: Array Int Int <- freeze a
  writeArray a 3 7 >> unsafeRead a 2 >>= unsafeWrite a 3
  print (copy, boxed)
  getAssocs a >>= print
  b :: IOArray Int Int <- thaw boxed
  c :: IOUArray Int Int <- thaw copy
  writeArray b 1 9 >> writeArray c 1 9
  print (copy, boxed, a == a, a == c, b == b)
  mapIndices (0, 1) (+ 1) b >>= getElems >>= print
  (unsafeFreeze b :: IO (Array Int Int)) >>= print
  print (runST (do
    one <- newArray (0, 0) 1.5 :: ST s (STUArray s Int Double)
    castSTUArray one >>= \bits -> readArray bits 0) :: Word64)
