-- Dictionaries from contexts of every form. The expected output is GHC 9.0's.
-- RUN: %run %s | FileCheck %s --match-full-lines
-- RUN: hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
{-# LANGUAGE AllowAmbiguousTypes, ConstraintKinds, FlexibleContexts, FlexibleInstances, FunctionalDependencies,
             GADTs, InstanceSigs, RankNTypes, ScopedTypeVariables, StandaloneDeriving, TypeApplications,
             UndecidableInstances #-}

newtype Fix f = In (f (Fix f))
deriving instance Show (f (Fix f)) => Show (Fix f)

data Wrap f a = Wrap (f a) deriving (Show, Eq)
data Rose a = Rose a (Forest a) deriving (Show, Eq, Ord)
newtype Forest a = Forest [Rose a] deriving (Show, Eq, Ord)

class Describe a where describe :: a -> String
instance {-# OVERLAPPABLE #-} Describe a where describe _ = "something"
instance Describe Bool where describe _ = "a truth value"
instance Describe a => Describe [a] where describe xs = "a list of " ++ describe (head xs)
instance {-# OVERLAPPING #-} Describe String where describe _ = "text"

class Container c e | c -> e where
  insert :: e -> c -> c
  items :: c -> [e]
instance Container [a] a where
  insert :: a -> [a] -> [a]
  insert = (:)
  items = id
insertTwice x y c = insert x (insert y c)

class Named a where name :: String
instance Named Int where name = "Int"
instance (Named a, Named b) => Named (a, b) where name = name @a ++ " and " ++ name @b

type Printable a = (Show a, Ord a)
larger :: Printable a => a -> a -> String
larger x y = show (max x y)

data Dict c = c => Dict
withDict :: Dict (Show a) -> a -> String
withDict Dict = show

data Some c = forall a . c a => Some a

successor :: (a ~ Int) => a -> a
successor n = n + length "a"

both :: (forall a . Show a => a -> String) -> String
both f = f 'x' ++ f [()]

data Nested a = Flat a | Nest (Nested [a]) deriving Show

main :: IO ()
main = do
  -- CHECK: In (Just (In Nothing))
  print (In (Just (In Nothing)))
  -- CHECK-NEXT: (Wrap (Just 'w'),True)
  print (Wrap (Just 'w'), Rose 1 (Forest []) < Rose 1 (Forest [Rose 0 (Forest [])]))
  -- CHECK-NEXT: ["something","a list of a truth value","a list of text"]
  print [describe (), describe [True], describe ["a"]]
  -- CHECK-NEXT: "abc"
  print (items (insertTwice 'a' 'b' "c"))
  -- CHECK-NEXT: Int and Int
  putStrLn (name @(Int, Int))
  -- CHECK-NEXT: ("2","'d'",["1","True"],3)
  print (larger 1 2, withDict Dict 'd', [show x | Some x <- [Some 1, Some True :: Some Show]], successor 2)
  -- CHECK-NEXT: ]'x'[()]
  putStrLn (']' : (both $ reverse . reverse . show))
  -- CHECK-NEXT: Nest (Nest (Flat ["ab"]))
  print (Nest (Nest (Flat ["ab"])))
