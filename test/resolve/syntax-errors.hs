-- Mistakes with views, record wildcards and pattern synonyms.
-- RUN: %exits 1 hrc check %s 2>&1 | FileCheck %s --implicit-check-not=error:
{-# LANGUAGE PatternSynonyms #-}

pattern Head :: a -> [a]
pattern Head x <- x : _
-- CHECK-DAG: :[[@LINE+1]]:9: error: the synonym `Head` is declared with `<-`, so it stands only in patterns
built = Head 'x'

-- CHECK-DAG: :[[@LINE+1]]:16: error: the pattern of the synonym `Both` does not bind its parameter `y`
pattern Both x y = Just x

pattern Short :: Maybe Int
-- CHECK-DAG: :[[@LINE+1]]:9: error: the synonym `Short` has more parameters than its signature has arrows
pattern Short x = Just x

-- CHECK-DAG: :[[@LINE+1]]:9: error: `Lone` has a signature, but no definition beside it
pattern Lone :: Int

data Point = Point {across, down :: Int}
-- CHECK-DAG: :[[@LINE+1]]:26: error: `..` stands only after a constructor
moved p = p {across = 1, ..}
-- CHECK-DAG: :[[@LINE+1]]:14: error: `show` is not a field of a record
shown p = p {show = 1}
-- CHECK-DAG: :[[@LINE+1]]:13: error: `f -> p` is a view pattern, and this is an expression
lambda x = (x -> 1)

-- The released Prelude has this name, and Haskell's has not.
-- CHECK-DAG: :[[@LINE+1]]:9: error: unknown constructor `Nil`
empty = Nil
