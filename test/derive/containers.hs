-- Functor, Foldable and Traversable. The expected output is GHC 9.0's.
-- RUN: hrc run %s 2>&1 | diff - %S/containers.out
{-# LANGUAGE DeriveTraversable, GADTs, RankNTypes, StandaloneDeriving #-}
import Data.Foldable

type Twice a = (a, a)

data Tree k a
  = Leaf
  | Node (Tree k a) k a (Tree k a)
  | Mixed [Maybe a] (Int, a, [a]) (Twice (Either k a))
  deriving (Show, Functor, Foldable, Traversable)

newtype Both f g a = Both (f (g a)) deriving (Functor, Foldable, Traversable)
data Perfect a = Zero a | More (Perfect (a, a)) deriving (Show, Functor, Foldable, Traversable)
data Free f a = Pure a | Free (f (Free f a)) deriving (Functor, Foldable)
data Constant a = Constant Int deriving (Show, Functor, Foldable, Traversable)
data Never a deriving (Functor, Foldable, Traversable)
data Stream a = a :> Stream a deriving (Functor, Foldable)

newtype Continued r a = Continued ((a -> r) -> r) deriving Functor
newtype Parser a = Parser (String -> [(a, String)]) deriving Functor
newtype Church a = Church (forall r . (a -> r -> r) -> r -> r) deriving Functor
data Pending a = forall b . Pending b (b -> a)
deriving instance Functor Pending

data Indexed a where
  Whole :: Int -> Indexed Int
  Any :: a -> Indexed a
deriving instance Foldable Indexed

tree :: Tree Char Int
tree = Node (Mixed [Just 1, Nothing, Just 2] (0, 3, [4, 5]) (Left 'x', Right 6)) 'k' 7 Leaf

main :: IO ()
main = do
  print (fmap (* 2) tree, () <$ tree)
  print (toList tree, foldMap show tree, foldl (flip (:)) [] tree, length tree, null Leaf)
  traverse (\ n -> print n >> return (even n)) tree >>= print
  print (traverse (\ n -> if n < 7 then Just n else Nothing) tree)
  let Both nested = fmap succ (Both [Just 'a', Nothing])
  print (nested, fmap toList (sequenceA (Both [Just "ab", Just "c"])))
  print (fmap negate (More (More (Zero ((1, 2), (3, 4))))), sequenceA (More (Zero ("a", "bc"))))
  print (sum (fmap (+ 1) (Free [Pure 1, Free [Pure 2]])), traverse Just (Constant 1))
  print (let ones = 1 :> ones in take 2 (toList (fmap (+ 1) ones)))
  print (case fmap (+ 1) (Continued ($ 1)) of Continued run -> run show)
  print (case fmap length (Parser (\ s -> [(s, "")])) of Parser run -> run "abc")
  print (case fmap not (Church (\ cons nil -> cons True nil)) of Church fold -> fold (:) [])
  print (case fmap show (Pending 'p' succ) of Pending b f -> f b, toList (Whole 1), toList (Any 1))
