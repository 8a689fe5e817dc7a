-- The instances and defaults of base's classes give GHC's results, and are as lazy.
-- RUN: %run %s | diff %S/classes.out -
import Control.Applicative
import Control.Exception
import Control.Monad
import Control.Monad.ST
import qualified Control.Monad.ST.Lazy as Lazy
import Data.Foldable
import Data.Functor
import Data.IORef
import Data.Ix
import Data.List
import Data.Monoid
import Data.Ord
import qualified Data.STRef.Lazy as Lazy
import Data.Traversable
import Data.Unique
import GHC.Exts (groupWith)
import System.IO.Unsafe

-- Each defines as little as it may.
data Tree a = Tip | Node (Tree a) a (Tree a) deriving Show
newtype Stack a = Stack [a]
newtype Seven = Seven Int deriving (Eq, Show)

instance Functor Tree where fmap = fmapDefault
instance Foldable Tree where foldMap = foldMapDefault
instance Traversable Tree where
  traverse _ Tip = pure Tip
  traverse f (Node l x r) = liftA3 Node (traverse f l) (f x) (traverse f r)
instance Foldable Stack where foldr f z (Stack xs) = foldr f z xs
instance Ord Seven where Seven a <= Seven b = a <= b
instance Enum Seven where { toEnum n = Seven (mod n 7); fromEnum (Seven n) = n }

folds :: Foldable t => t Int -> IO ()
folds t = do
  print (toList t, foldr (-) 0 t, foldr' (-) 0 t, foldl (-) 0 t, foldl' (-) 0 t, foldr1 (-) t, foldl1 (-) t)
  print (null t, length t, elem 2 t, maximum t, minimum t, sum t, product t, foldMap show t, find even t)
  print (maximumBy (comparing even) t, minimumBy (comparing even) t, foldrM (\x n -> (show x, x - n)) 0 t)

failure :: Show a => a -> IO ()
failure x = try (evaluate x) >>= \outcome -> putStrLn $ case outcome of
  Left (ErrorCall message) -> message
  Right value -> "no failure: " ++ show value

main :: IO ()
main = do
  let tree = Node (Node Tip 3 Tip) 2 (Node Tip 8 (Node Tip 5 Tip))
  folds tree >> folds (Stack [4, 1, 2]) >> folds [7, 2, 6] >> folds (Just 1) >> folds ('a', 2)
  print (mapAccumL (\s x -> (s + x, s)) 0 tree, mapAccumR (\s x -> (s + x, s)) 0 [1, 2, 3])
  print (take 3 (snd (mapAccumL (\s x -> (s + x, s)) 0 [1 ..])), any (> 9) [1 ..], getFirst (foldMap pure [1 ..]))
  print (sequenceA ["ab", "cd"], traverse (\x -> [x | x > 1]) tree, sequence [Right 1, Left 'a', Left 'b'])
  print (replicateM 2 "ab", filterM (const [False, True]) "ab", zipWithM (\a b -> [a, b]) "ab" "xy", join ["a", "b"])
  print ([(+ 1), (* 2)] <*> [10, 20], "ab" <* "xy", "ab" *> "xy", [1, 2] <**> [negate, id], ((+) <*> (* 2)) 5)
  print (("a", 1) >>= \x -> ("b", x + 1), Just 1 $> 'x', asum [Nothing, Just 2], mfilter odd [1, 2, 3], optional "a")
  print (do { Just x <- [Just 1, Nothing]; return x }, liftA2 (,) (ZipList "abc") (ZipList [1, 2]))
  print (mconcat [Sum 1, 2], foldMap Product [2, 3], All True <> All False, Dual "a" <> Dual "b", Last (Just 1) <> mempty)
  print (appEndo (foldMap (Endo . (:)) "ab") "c", Alt Nothing <> Alt (Just 1), Ap ["a", "b"] <> Ap ["c"])
  print (mempty :: (String, Ordering, Maybe ()), (show <> show) 1, sortBy (comparing length <> flip compare) ["b", "aa", "c"])
  print (sortOn Down [1, 3, 2], Just (Down 1), minBound :: Down Bool, groupWith even [1 .. 5])
  print ([False ..], [GT, EQ ..], ['a', 'c' .. 'i'], ['\1114110' ..], [() ..], [10, 7 .. 0], take 3 [5, 5 .. 6])
  print (succ (Seven 6), [Seven 2 .. Seven 4], compare (Seven 1) (Seven 2), max (Seven 1) (Seven 0))
  print (maxBound :: (Bool, Char, Ordering), (1, 2, 3, 4, 5, 6, 7, 8) < (1, 2, 3, 4, 5, 6, 7, 9), Left 1 < Right 'a')
  print (range (('a', 1, False), ('b', 2, False)), index ((0, 0), (3, 4)) (2, 1), rangeSize ((1, 5), (2, 1)))
  print (genericLength "abc" :: Double, genericSplitAt 1 "abc", genericIndex "abc" 2, unzip5 (zip5 "a" "b" "c" "d" "e"))
  failure (index (0, 3) (5 :: Int))
  failure (maximum (Nothing :: Maybe Int))
  failure (succ True)
  failure (toEnum (-1) :: Char)
  fail "first" <|> putStrLn "second"
  print (take 3 (runST (fixST (return . (1 :)))))
  print $ take 3 $ Lazy.runST $ do
    cell <- Lazy.newSTRef 0
    mapM (\n -> Lazy.modifySTRef cell (+ n) >> Lazy.readSTRef cell) [1 ..]
  counter <- newIORef 0
  [early, late] <- replicateM 2 (unsafeInterleaveIO (atomicModifyIORef counter (\n -> (n + 1, n))))
  print late >> print early
  liftA2 (,) newUnique newUnique >>= \(a, b) -> print (a == a, a == b)
