-- What cannot be derived gets one error, which says why.
-- RUN: %exits 1 hrc check %s 2>&1 | FileCheck %s --implicit-check-not=error:
{-# LANGUAGE GADTs, RankNTypes #-}

-- CHECK: :[[@LINE+1]]:25: error: cannot derive `Enum` for `A`: it must have constructors, all without fields
data A = A Int deriving Enum
-- CHECK: :[[@LINE+1]]:29: error: cannot derive `Bounded` for `B`: it must have either one constructor, or
data B = B | C Int deriving Bounded
-- CHECK: :[[@LINE+2]]:34: error: cannot derive `Eq` for `D`: `D` has an existential type
-- CHECK: Write a standalone `deriving instance`
data D = forall a . D a deriving Eq
-- CHECK: :[[@LINE+1]]:38: error: cannot derive `Show` for `E`: `E` has a polymorphic field
data E = E (forall a . [a]) deriving Show
-- CHECK: :[[@LINE+1]]:21: error: cannot derive `Functor` for `F`: it has no parameter
data F = F deriving Functor
-- CHECK: :[[@LINE+1]]:34: error: cannot derive `Functor` for `G`: `G` has the last parameter in the argument of a function
data G a = G (a -> Int) deriving Functor
-- CHECK: :[[@LINE+1]]:38: error: cannot derive `Functor` for `H`: `H` has the last parameter in an argument of a type that is not its last
data H a = H (Either a Int) deriving Functor
-- CHECK: :[[@LINE+1]]:34: error: cannot derive `Foldable` for `I`: `I` has the last parameter in the type of a function
data I a = I (Int -> a) deriving Foldable
-- CHECK: :[[@LINE+1]]:40: error: cannot derive `Functor` for `J`: `J` constrains the last parameter
data J a where { J :: J Int } deriving Functor
-- CHECK: :[[@LINE+1]]:25: error: cannot derive `Num` for `K`: its methods do not follow from the constructors
data K = K Int deriving Num
-- CHECK: :[[@LINE+1]]:33: error: cannot derive `Show` for `L`: it is not a newtype
data L = L Int deriving newtype Show
-- CHECK: :[[@LINE+1]]:35: error: cannot derive `Applicative` for `M`: the type of its field does not end in
newtype M a = M (a, Int) deriving Applicative
-- CHECK: :[[@LINE+1]]:28: error: cannot derive `Show` for `N`: it must differ from the type after `via` only by newtypes
newtype N = N Int deriving Show via Double
-- CHECK: :[[@LINE+1]]:{{.*}} error: an instance can be derived only for a `data` type or a `newtype`
deriving instance Eq (a -> b)
