-- Strict and lazy byte strings, and builders, give GHC 9.0's results.
-- RUN: hrc run -O1 --verify-core -I %S/Inputs %s | diff %S/bytestring.out -
import qualified Data.ByteString as B
import Data.ByteString.Builder
import qualified Data.ByteString.Char8 as C
import qualified Data.ByteString.Lazy as L
import qualified Data.ByteString.Lazy.Char8 as LC
import Data.Char
import Seeded

main :: IO ()
main = do
  runChecks checks
  print (LC.take 9 (LC.cycle (LC.pack "ab")), LC.take 3 (LC.iterate succ 'a'), LC.head (LC.pack ('x' : repeat 'y')))
  print (take 2 (LC.lines (LC.cycle (LC.pack "one\n"))), C.readInteger (C.replicate 50 '7'))
  probe "head" (B.head (B.drop 2 (C.pack "ab")))
  probe "index" (B.index (B.take 1 (C.pack "ab")) 1)
  probe "lazy tail" (L.tail L.empty)

checks :: Int -> [(String, String)]
checks seed =
  [ "build" =: (a, B.unpack b, C.cons 'x' a, C.snoc a '\300', B.concat [a, b, a], C.replicate n 'r', B.intercalate b [a, a])
  , "unfoldr" =: (C.unfoldrN n countDown seed, C.unfoldr countDown (mod seed 40))
  , "ends" =: (C.uncons a, C.unsnoc a, [(C.head a, C.last a, B.tail a, B.init a, C.maximum a, C.minimum a) | not (B.null a)])
  , "index" =: map (C.index a) [0 .. B.length a - 1]
  , "map" =: (C.map succ a, B.reverse a, B.sort a, C.intersperse ',' a, C.concatMap (C.replicate 2) b, B.transpose [a, b])
  , "accumulate" =: (C.mapAccumL count 0 a, C.mapAccumR count 0 a, C.scanl max 'a' a, C.scanr min 'z' a, C.scanl1 min a, C.scanr1 max a)
  , "folds" =: (C.foldl (flip (:)) [] a, C.foldl' (flip (:)) [] a, C.foldr (:) [] a, C.foldr' (:) [] a)
  , "folds1" =: [f (-) (B.cons 1 a) | f <- [B.foldl1, B.foldl1', B.foldr1, B.foldr1']]
  , "parts" =: (B.splitAt n a, B.take n a, B.drop n a, B.inits b, B.tails b, B.group a, C.groupBy (<) a)
  , "spans" =: [f isDigit a | f <- [C.span, C.break, C.spanEnd, C.breakEnd, C.partition]]
  , "whiles" =: [f (> ' ') a | f <- [C.takeWhile, C.dropWhile, C.takeWhileEnd, C.dropWhileEnd, C.filter]]
  , "split" =: (C.split ' ' a, C.splitWith isDigit a, C.lines a, C.words a, C.unlines [a, b], C.unwords [a, b], C.strip a)
  , "search" =: ( C.elem 'a' a, C.count '1' a, C.find isAlpha a, C.elemIndex '1' a, C.elemIndexEnd '1' a
                , C.elemIndices 'a' a, C.findIndex isSpace a, C.any isAlpha a, C.all (> '\t') a )
  , "substrings" =: (B.isPrefixOf b a, B.isSuffixOf b a, B.isInfixOf b a, B.stripPrefix b a, B.stripSuffix b a, B.breakSubstring b a)
  , "readInt" =: (map C.readInt (B.tails a), map C.readInteger (B.tails a))
  , "instances" =: (a == b, compare a b, compare b a, read (show a) == a, C.zip a b, mconcat [a <> b, mempty])
  , "lazy build" =: (lazy, L.toStrict lazy, LC.cons 'x' lazy, L.intercalate small [lazy, lazy], L.reverse lazy, L.length lazy)
  , "lazy ends" =: (LC.uncons lazy, LC.unsnoc lazy, map (LC.index lazy) [0 .. L.length lazy - 1])
  , "lazy parts" =: (L.splitAt (fromIntegral n) lazy, L.inits small, L.tails small, L.group lazy, LC.span (> ' ') lazy, LC.dropWhile (> ' ') lazy)
  , "lazy split" =: (LC.split ' ' lazy, LC.splitWith isDigit lazy, LC.lines lazy, LC.words lazy, LC.unlines [lazy, small])
  , "lazy map" =: (LC.map succ lazy, LC.filter isDigit lazy, LC.mapAccumL count 0 lazy, LC.foldl' (flip (:)) [] lazy, LC.scanl max 'a' lazy)
  , "lazy search" =: (LC.count '1' lazy, LC.elemIndex '1' lazy, L.isPrefixOf small lazy, L.stripSuffix small lazy, compare lazy small, lazy == L.fromStrict a)
  , "lazy readInt" =: (map LC.readInt (L.tails lazy), map LC.readInteger (L.tails lazy))
  , "builder" =: toLazyByteString (mconcat
      [ byteString a, lazyByteString lazy, stringUtf8 "a\233\8364\120000", char7 '\200', char8 '\200', intDec wide
      , intDec minBound, integerDec (3 ^ seed), wordDec (fromIntegral wide), doubleDec (1 / fromIntegral seed)
      , word16BE (fromIntegral wide), int32LE (fromIntegral wide), int64BE (fromIntegral wide), doubleLE 0.1, floatBE 0.1
      , wordHex (fromIntegral wide), word32HexFixed (fromIntegral seed), byteStringHex b ])
  , "long builder" =: [toLazyByteString (foldMap intDec [1 .. 3000] <> byteString (C.replicate 5000 'x') <> char7 '.') | seed == 1]
  ]
  where
    chars salt = map (\k -> "a1 \n2-+b\t\200\160" !! mod k 11) (numbers (2 * seed + salt))
    a = B.drop 1 (C.pack (take (mod seed 30) (chars 0)))
    b = C.pack (take (mod seed 4) (chars 1))
    lazy = L.fromChunks [B.take 3 (B.drop i a) | i <- [0, 3 .. 30]]
    small = L.fromStrict b
    n = mod seed 13 - 1
    wide = (-7) ^ mod seed 23 :: Int
    count total c = (total + ord c, chr (mod total 256))
    countDown k = if mod k 9 == 0 then Nothing else Just (chr k, k - 1)
