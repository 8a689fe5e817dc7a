-- On lists that break off, each list function gives as much of its result as GHC's does.
-- RUN: %run %s | diff %S/strictness.out -
import Control.Exception
import Control.Monad
import Data.Either
import Data.List
import Data.Maybe

inputs :: [[Int]]
inputs = [undefined, [], 1 : undefined, 2 : 1 : 1 : undefined, [undefined, 2]]

-- Writes a text as far as it is defined.
partial :: String -> IO ()
partial text = try (evaluate (foldr seq text (take 1 text))) >>= \outcome -> case outcome of
  Left (ErrorCall _) -> putStr "_|_ "
  Right [] -> putChar ' '
  Right (c : rest) -> putChar c >> partial rest

probe :: Show a => String -> ([Int] -> a) -> IO ()
probe name f = putStr (name ++ ": ") >> mapM_ (partial . take 60 . show . f) inputs >> putChar '\n'

probeBoth :: Show a => String -> ([Int] -> [Int] -> a) -> IO ()
probeBoth name f = forM_ inputs (probe name . f)

main :: IO ()
main = do
  mapM_ (uncurry probe)
    [ ("init", init), ("take", take 1), ("drop", drop 1), ("scanl", scanl (+) 0), ("scanl1", scanl1 (+))
    , ("scanl'", scanl' (+) 0), ("scanr", scanr const 0), ("scanr1", scanr1 const), ("nub", nub)
    , ("intersperse", intersperse 0), ("dropWhileEnd", dropWhileEnd even), ("insert", insert 1)
    , ("delete", delete 1), ("findIndices", findIndices odd), ("cycle", cycle), ("sort", sort)
    , ("genericTake", genericTake 1), ("mapMaybe", mapMaybe Just), ("intercalate", intercalate [0] . map pure)
    , ("mapAccumL", snd . mapAccumL (\s x -> (x, s)) 0), ("mapAccumR", snd . mapAccumR (,) 0) ]
  mapM_ (uncurry probe)
    [ ("inits", inits), ("tails", map (take 1) . tails), ("group", group), ("subsequences", subsequences)
    , ("permutations", map (take 1) . permutations), ("transpose", transpose . map (replicate 2))
    , ("rows", \xs -> transpose [xs, [7, 8]]) ]
  mapM_ (uncurry probe)
    [ ("splitAt", splitAt 1), ("span", span even), ("break", break odd), ("partition", partition even)
    , ("genericSplitAt", genericSplitAt 1), ("unzip", unzip . map (\x -> (x, 0)))
    , ("partitionEithers", partitionEithers . map Left) ]
  mapM_ (uncurry probe)
    [ ("lines", lines . map (" \na" !!)), ("words", words . map ("\n a" !!))
    , ("unwords", pure . unwords . map show), ("unlines", pure . unlines . map show) ]
  mapM_ (uncurry probeBoth)
    [("zipWith", zipWith (+)), ("union", union), ("intersect", intersect), ("\\\\", (\\))]
  mapM_ (uncurry probeBoth)
    [ ("isPrefixOf", isPrefixOf), ("isSuffixOf", isSuffixOf), ("isInfixOf", isInfixOf), ("<", (<))
    , ("isSubsequenceOf", isSubsequenceOf), ("stripPrefix", \xs -> isJust . stripPrefix xs) ]
