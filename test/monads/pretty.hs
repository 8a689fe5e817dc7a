-- Random documents get the layouts of the `pretty` package, in every mode.
-- RUN: %run -I %S/Inputs %s | diff %S/pretty.out -
import Control.Monad
import Data.Char (ord)
import Data.List (foldl')
import Prelude hiding ((<>))
import Random
import System.Environment (getArgs)
import Text.PrettyPrint.HughesPJClass

document :: Int -> Random Doc
document depth = join (oneOf (if depth == 0 then leaves else take 1 leaves ++ nodes))
  where
    leaves = replicate 5 word ++ [pure empty, pure comma, zeroWidthText <$> oneOf ["", "<b>"]]
    word = text <$> (replicate <$> below 7 <*> oneOf "abcdefgh")
    part = document (depth - 1)
    parts = below 5 >>= \count -> replicateM count part
    nodes =
      [ oneOf [(<>), (<+>), ($$), ($+$)] <*> part <*> part
      , oneOf [hcat, hsep, vcat] <*> parts
      , oneOf [sep, cat] <*> parts
      , oneOf [fsep, fcat] <*> parts
      , nest <$> oneOf [-2, 1, 2, 4, 9] <*> part
      , hang <$> part <*> below 8 <*> part
      ]

rendering :: Mode -> Random String
rendering how = do
  chosen <- Style how <$> oneOf [8, 20, 40, 80] <*> oneOf [1, 1.5, 2.5]
  -- `pretty` overflows in ZigZagMode where a line has a negative indentation.
  doc <- below 4 >>= document . (+ 1)
  return (renderStyle chosen (if how == ZigZagMode then nest 12 doc else doc))

digest :: [String] -> Int
digest = foldl' (\total c -> (total * 31 + ord c) `mod` 1000000007) 0 . unlines

main :: IO ()
main = do
  showsAll <- not . null <$> getArgs
  forM_ [PageMode, LeftMode, OneLineMode, ZigZagMode] $ \how -> forM_ [1 .. 5] $ \seed -> do
    let texts = sample seed (replicateM 400 (rendering how))
    if showsAll then mapM_ (print . (,) how) texts else print (how, seed, digest texts)

  let call name = hang (text name) 2 . parens . fsep . punctuate comma
  putStrLn (renderStyle style { lineLength = 30 } (call "gcd" (map int [1000 .. 1010])))
  print (text "key" $$ nest 6 (text "value") $+$ nest 12 (braces (quotes space <> doubleQuotes semi)))
  print (isEmpty (sep [nest 2 empty, hcat []]), isEmpty (text ""), text "ab" == char 'a' <> char 'b')
  print (hsep [integer 7, float 0.1, double 1e-3, rational 0.5, maybeBrackets True equals])
  print (take 12 (render (vcat (map int [1 ..]))), take 12 (render (fsep (map int [1 ..]))))
  print (fullRender PageMode 10 1 (:) [] (ptext "a" <+> sizedText 1 "bb" $$ nest 1 colon))
  putStrLn (prettyShow ([Just (Left 'x'), Just (Right "s"), Nothing], (1.5 :: Double, True, ())))
