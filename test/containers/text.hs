-- Data.Text, its encodings and its readers give GHC 9.0's results on characters of every width.
-- RUN: hrc run -O1 --verify-core -I %S/Inputs %s | diff %S/text.out -
{-# LANGUAGE OverloadedStrings #-}
import qualified Data.ByteString as B
import Data.Char
import qualified Data.Text as T
import Data.Text.Encoding
import Data.Text.Encoding.Error
import Data.Text.Read
import Seeded
import Text.Printf

main :: IO ()
main = do
  runChecks checks
  print (T.toUpper "stra\223e \64257n", T.toLower "\304", T.toCaseFold "Stra\223e", T.pack "\55296")
  print (map (either show show . decodeUtf8') ["\192\128", "a\237\160\128", "\244\144\128\128", "\226\130", "\195\169"])
  printf "%5s|%v\n" (T.pack "\955x") (T.pack "y")
  probe "head" (T.head "")
  probe "splitOn" (T.splitOn "" "a")
  probe "index" (T.index "\233" 1)
  probe "decodeUtf8" (decodeUtf8 "\255")

checks :: Int -> [(String, String)]
checks seed =
  [ "build" =: (a, T.cons '\955' a, T.snoc a 'x', T.concat [a, b], T.intercalate b [a, a], T.replicate n b, T.length a, T.compareLength a n)
  , "ends" =: (T.uncons a, T.unsnoc a, map (T.index a) [0 .. T.length a - 1], T.maximum b, T.minimum b)
  , "map" =: (T.map succ a, T.reverse a, T.intersperse ',' a, T.concatMap (T.replicate 2 . T.singleton) b, T.transpose [a, b], T.replace b "<>" a)
  , "case" =: (T.toUpper a, T.toLower a, T.toTitle a, T.toCaseFold a)
  , "justify" =: [f n '\183' b | f <- [T.justifyLeft, T.justifyRight, T.center]]
  , "accumulate" =: (T.mapAccumL count 0 a, T.mapAccumR count 0 a, T.scanl max 'a' a, T.scanr min 'z' a, T.scanl1 min a, T.scanr1 max a)
  , "folds" =: (T.foldl' (flip (:)) [] a, T.foldr (:) [] a, T.foldl1 const b, T.foldr1 (const id) b, T.any isUpper a, T.all (> ' ') a)
  , "take" =: ([f n a | f <- [T.take, T.drop, T.takeEnd, T.dropEnd]], T.splitAt n a, T.chunksOf n a)
  , "whiles" =: [f (> ' ') a | f <- [T.takeWhile, T.dropWhile, T.takeWhileEnd, T.dropWhileEnd, T.dropAround, T.filter]]
  , "spans" =: ([f isAlpha a | f <- [T.span, T.break, T.partition]], T.strip a, T.stripStart a, T.stripEnd a)
  , "groups" =: (T.inits b, T.tails b, T.group a, T.groupBy (<) a, T.zip a b, T.zipWith max a b)
  , "split" =: (T.splitOn b a, T.split isSpace a, T.lines a, T.words a, T.unlines [a, b], T.unwords [a, b])
  , "search" =: (T.find isUpper a, T.findIndex isUpper a, T.count b a, T.breakOn b a, T.breakOnEnd b a, T.breakOnAll b a)
  , "affixes" =: (T.isPrefixOf b a, T.isSuffixOf b a, T.isInfixOf b a, T.stripPrefix b a, T.stripSuffix b a, T.commonPrefixes a b)
  , "instances" =: (a == b, compare a b, read (show a) == a)
  , "encoding" =: (encodeUtf8 a, decodeUtf8 (encodeUtf8 a), decodeLatin1 damaged, decodeUtf8With lenientDecode damaged, decodeUtf8With ignore damaged)
  , "read" =: (signed decimal number :: Either String (Int, T.Text), hexadecimal number :: Either String (Integer, T.Text), rational number :: Either String (Rational, T.Text))
  ]
  where
    drawn alphabet count salt = T.pack (take count [alphabet !! mod k (length alphabet) | k <- numbers (3 * seed + salt)])
    a = T.drop 1 (drawn letters (mod seed 25) 0)
    b = drawn letters (1 + mod seed 2) 1
    letters = "aaB \n\233\937\8364\8195\120000"
    number = drawn "0120x1.e-+9" (mod seed 6) 2
    damaged = B.take (seed `mod` 17) (encodeUtf8 a) <> B.drop n (encodeUtf8 a)
    n = mod seed 11 - 1
    count total c = (total + ord c, chr (mod total 999))
