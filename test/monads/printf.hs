-- Random fields give GHC's text, or its error.
-- RUN: %run -I %S/Inputs %s | diff %S/printf.out -
import Control.Exception
import Control.Monad
import Data.Char (ord)
import Data.Int
import Data.List (foldl')
import Data.Word
import Numeric.Natural
import Random
import System.Environment (getArgs)
import System.IO
import Text.Printf

field :: [String] -> String -> Random String
field modifiers letters = do
  flags <- below 3 >>= \count -> replicateM count (oneOf "-+ 0#")
  width <- oneOf ["", "", "1", "6", "12"]
  precision <- oneOf ["", "", "", ".", ".0", ".1", ".3", ".9"]
  modifier <- oneOf modifiers
  letter <- oneOf letters
  return (concat ["<%", flags, width, precision, modifier, [letter], ">"])

formatted :: (Show a, PrintfArg a) => Random String -> [a] -> Random (String, String)
formatted formats values = do
  format <- formats
  value <- oneOf values
  return (format ++ show value, printf format value)

cases :: [Random (String, String)]
cases =
  [ formatted whole [0, 1, -1, 42, -42, 300, -70000, 123456789012, minBound, maxBound :: Int]
  , formatted whole [0, 65, -3, 2 ^ 70, -2 ^ 70 :: Integer]
  , formatted whole [minBound, -1, 100 :: Int8]
  , formatted whole [minBound, -300, 7 :: Int32]
  , formatted whole [0, 255 :: Word8]
  , formatted whole [9, maxBound :: Word64]
  , formatted whole [0, 10 ^ 20 :: Natural]
  , formatted whole "a\n\955"
  , formatted (field [""] "sssvd") ["", "a", "some words"]
  , formatted real [0, -0, 1, -2.5, 0.5, 0.05, 9.995, 1234.5678, 1e7, 1e21, 1e-5, 1 / 0, 0 / 0 :: Double]
  , formatted real [0.1, -3.25, 16777216, -1 / 0 :: Float]
  ]
  where
    whole = field ["", "", "", "", "hh", "h", "l", "ll", "L"] "ddiuboxXcvf"
    real = field [""] "fFeEgGvd"

outcome :: String -> IO String
outcome text = (text <$ evaluate (length text)) `catch` \(ErrorCall message) -> return message

digest :: [String] -> Int
digest = foldl' (\total c -> (total * 31 + ord c) `mod` 1000000007) 0 . unlines

data Point = Point Int Int

instance PrintfArg Point where
  formatArg (Point x y) format
    | fmtChar (vFmt 'P' format) == 'P' = formatString (show (x, y)) format { fmtChar = 's' }
    | otherwise = errorBadFormat (fmtChar format)

main :: IO ()
main = do
  showsAll <- not . null <$> getArgs
  forM_ (zip [1 ..] cases) $ \(seed, generator) -> do
    let (inputs, outputs) = unzip (sample seed (replicateM 500 generator))
    texts <- mapM outcome outputs
    if showsAll then mapM_ print (zip inputs texts) else print (seed, digest texts)

  printf "%s has %d%% of %.2f\n" "Ada" (40 :: Int) (12.345 :: Double)
  hPrintf stdout "[%*d|%*d|%.*f|%-*.*s]\n" (4 :: Int) (1 :: Int) (-4 :: Int) (2 :: Int) (1 :: Int)
    (pi :: Double) (5 :: Int) (2 :: Int) "abc"
  printf "%v %10P\n" (Point 1 2) (Point 3 4)
  print (take 5 (printf "%s" (cycle "ab") :: String))
  mapM_ (outcome >=> putStrLn)
    [ printf "%d", printf "%", printf "%" 'x', printf "" 'x', printf "%5" 'x', printf "%*d" (1 :: Int)
    , printf "%*d" "x" 'y', printf "%5%" 'x', printf "%d" (Point 0 0), printf "%lf" (1 :: Double)
    , printf "%.*d" (-3 :: Int) (5 :: Int), printf "%.*f" (-3 :: Int) (5.25 :: Double)
    , printf "%.*s" (-1 :: Int) "abc", printf "%l" 'x', printf "%hh" 'x', printf "%c" (0x110000 :: Int) ]
