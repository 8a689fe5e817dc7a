-- Lazy text gives the same however it is cut into chunks. The expected output is GHC 9.0's.
-- RUN: hrc run %s < %s | diff - %S/text-lazy.out
{-# LANGUAGE OverloadedStrings #-}
import qualified Data.ByteString as Bytes
import qualified Data.ByteString.Lazy as LazyBytes
import Data.Char (isAlpha, isSpace)
import Data.List (nub)
import qualified Data.Text as Strict
import qualified Data.Text.Lazy as T
import qualified Data.Text.Lazy.Builder as Builder
import Data.Text.Lazy.Builder.Int
import Data.Text.Lazy.Encoding
import qualified Data.Text.Lazy.IO as T

-- Prints each different result, so one if all is well.
try :: Show a => (T.Text -> a) -> IO ()
try f = mapM_ putStrLn (nub [show (f (T.fromChunks (Strict.chunksOf n sample))) | n <- [1, 2, 3, 99]])
  where sample = " aab, naïve\n\n€😀 ab  "

recut :: Int -> LazyBytes.ByteString -> LazyBytes.ByteString
recut n = LazyBytes.fromChunks . takeWhile (not . Bytes.null) . map (Bytes.take n)
  . iterate (Bytes.drop n) . LazyBytes.toStrict

main :: IO ()
main = do
  try $ \t -> (T.length t, T.head t, T.last t, T.tail t, T.init t, T.uncons t, T.index t 8, T.toStrict t)
  try $ \t -> (T.map succ t, T.filter isAlpha t, T.reverse t, T.toUpper t, T.replace "ab" "-" t)
  try $ \t -> [T.splitAt n t | n <- [-1, 0, 1, 6, 20, 50]]
  try $ \t -> (T.span isSpace t, T.break (== 'v') t, T.strip t, T.chunksOf 7 t, T.split (== 'a') t)
  try $ \t -> (T.lines t, T.words t, T.unlines (T.words t), T.unwords (T.lines t), T.splitOn "ab" t)
  try $ \t -> (T.breakOn "ab" t, T.breakOn "ax" t, T.count "a" t, T.isInfixOf "ve\n" t, T.find isAlpha t)
  try $ \t -> (T.stripPrefix " a" t, T.stripSuffix "b  " t, T.stripSuffix "b" t, compare t " ab", t == t)
  try $ \t -> (T.justifyRight 22 '.' t, T.foldr (:) "" t, T.zip t "xy", T.concatMap (T.replicate 2 . T.singleton) t)
  try $ \t -> [decodeUtf8 (recut n (encodeUtf8 t)) == t | n <- [1 .. 5]]
  print (T.take 3 (T.repeat 'x'), take 2 (T.words (T.cycle "a b ")), T.take 5 (T.takeWhile isAlpha (T.cycle "ab")))
  T.putStrLn (Builder.toLazyText ("n = " <> decimal (-12 :: Int) <> Builder.singleton ' ' <> hexadecimal (255 :: Int)))
  T.getLine >>= T.putStrLn
  T.interact (T.unlines . take 2 . T.lines)
