-- In Haskell `λ` is a letter, and the printed proof reads back.
-- RUN: hrc --emit-fomega %s > %t.fw && hrc run %t.fw | FileCheck %s
-- CHECK: (3,6)
λ :: Int -> Int
λ x = x + 1

twice :: Int -> Int
twice λ = λ + λ

main :: IO ()
main = print (λ 2, twice 3)
