-- What the declarations of classes and instances may hold. The expected output is GHC 9.0's.
-- RUN: hrc run %s | diff - %S/declarations.out
{-# LANGUAGE AllowAmbiguousTypes, ConstraintKinds, DefaultSignatures, FlexibleInstances #-}
{-# LANGUAGE FunctionalDependencies, GADTs, InstanceSigs, KindSignatures, PartialTypeSignatures #-}
{-# LANGUAGE ScopedTypeVariables, StandaloneDeriving, StandaloneKindSignatures #-}
{-# LANGUAGE TypeApplications, TypeOperators, DatatypeContexts #-}
import Data.Kind (Constraint, Type)
import qualified Prelude as P (Show (..))
import Prelude hiding (Show (..))

class Eq a => Ring a where
  infixl 6 .+.
  infixl 7 .*.
  (.+.), (.*.) :: a -> a -> a
  zero :: a
  total :: [a] -> a
  total = foldr (.+.) (zero :: a)

instance Ring Int where
  (.+.) = (+)
  a .*. b = a * b
  zero = 0

instance (Ring a, Ring b) => Ring (a, b) where
  (.+.) :: (a, b) -> (a, b) -> (a, b)
  (a, b) .+. (c, d) = (a .+. c, b .+. d)
  (a, b) .*. (c, d) = (a .*. c, b .*. d)
  zero = (zero @a, zero @b)

class Named a where
  name :: String
  default name :: (Bounded a, P.Show a) => String
  name = P.show (minBound :: a)

instance Named Bool
instance Named Char where name = "character"

class a :-> b | a -> b where
  convert :: a -> b

instance Bool :-> Int where convert = fromEnum

-- Its methods are in scope only with a qualifier.
data Unit = Unit
instance P.Show Unit where show _ = "unit"

type Printable :: Type -> Constraint
type Printable a = (P.Show a, Eq a)

data Labelled = forall a. Printable a => Labelled {label :: String, item :: a}

describe :: Labelled -> String
describe Labelled {label = text, item = x} = text ++ P.show (x, x == x)

type Tag :: (Type -> Type) -> Type
data Tag f = Tag

tag :: Tag Maybe
tag = Tag

data Ord a => Sorted a = Sorted [a]
deriving instance (Ord a, P.Show a) => P.Show (Sorted a)

same :: a ~ Int => a -> Int
same x = x + 1

default (Int, Double)

main :: IO ()
main = do
  print (1 .+. 2 .*. 3 :: Int, total [(1, 2), (3 :: Int, 4 :: Int)])
  print (name @Bool, name @Char, convert True)
  print [Unit]
  let labelled = Labelled {label = "one", item = 'x'}
  print (label labelled, describe labelled)
  print (Sorted "ab", same 1, 2 ^ 64, (Just 'x' :: Maybe _))
