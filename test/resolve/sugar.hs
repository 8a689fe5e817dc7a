-- Haskell's everyday extensions. The expected output is GHC 9.0's.
-- RUN: hrc run %s | diff - %S/sugar.out
{-# LANGUAGE GADTs, MultiWayIf, NamedFieldPuns, NPlusKPatterns, PatternSynonyms #-}
{-# LANGUAGE RecordWildCards, TupleSections, ViewPatterns #-}

data Point = Point {across, down :: Int} deriving (Show)

norm, first :: Point -> Int
norm Point {..} = abs across + abs down
first Point {across} = across

diagonal :: Int -> Point
diagonal n = let down = n in Point {across = n + 1, ..}

flipped :: Point -> (Int, Int)
flipped p = (down, across) where Point {..} = p

sign :: Int -> String
sign n = if | n < 0 -> "below" | Just m <- half n, m > 0 -> "even" | otherwise -> "other"
  where half k = if even k then Just (k `div` 2) else Nothing

factorial :: Integer -> Integer
factorial (n + 1) = (n + 1) * factorial n
factorial _ = 1

applied :: (Int -> Int) -> Int -> Int
applied f (f -> 4) = 0
applied _ (negate -> n) = n

(length -> size, _) = ("abc", ())

pattern Pair :: a -> a -> [a]
pattern Pair x y = [x, y]

pattern Zero :: (Eq a, Num a) => a
pattern Zero = 0

pattern One = 1
pattern Inferred x = Just (x, 'i')

infixl 5 :>
pattern (:>) :: [a] -> a -> [a]
pattern rest :> end <- (unsnoc -> Just (rest, end))
  where rest :> end = rest ++ [end]

unsnoc :: [a] -> Maybe ([a], a)
unsnoc xs = if null xs then Nothing else Just (init xs, last xs)

pattern Span :: Int -> Int -> (Int, Int)
pattern Span {from, to} = (from, to)

data Shown = forall a. Show a => Shown a

pattern Showing :: () => Show a => a -> Shown
pattern Showing x = Shown x

main :: IO ()
main = do
  print (norm (Point 1 (-2)), first (diagonal 3), diagonal 1, flipped (Point 1 2))
  print (map sign [-1, 0, 2, 3], map (,'x',True) "ab", (1,,) 'b' 'c')
  print (factorial 5, factorial (-1), applied (* 2) 2, applied id 3, size)
  print ([y | Pair _ y <- ["a", "bc", Pair 'd' 'e']], [() | Zero <- [0, 1.5, Zero]])
  print ([x | Inferred x <- [Inferred True, Just (False, 'j')]], One + 0.5, One :: Int)
  print ([(a, b) | _ :> a :> b <- ["x", "ab" :> 'c']])
  print (to (1, 2), Span {to = 5, from = 4}, (1, 2) {from = 0})
  print [show x | Showing x <- [Showing 'a', Shown True]]
  -- A pattern that can fail calls `fail`. One that cannot needs no `MonadFail`.
  print (do { Just x <- [Just 1, Nothing, Just 3]; (y, _) <- [(x, ())]; "ab"; return y })
  print (do { (a, ~(Just _)) <- Right (1, Nothing); return a } :: Either () Int)
