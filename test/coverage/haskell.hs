-- As in GHC, a Haskell file is told of incomplete matches only if it asks.
-- RUN: hrc check %s 2>&1 | FileCheck %s --implicit-check-not=warning:
-- RUN: hrc check -Wall %s 2>&1 | FileCheck %s --check-prefixes=CHECK,ALL --implicit-check-not=warning:
-- RUN: %exits 1 hrc check -Wincomplete-patterns -Werror %s 2>&1 | grep 'error: this match does not'
module Partial where

-- ALL: warning: this match does not cover `Nothing`
sure :: Maybe a -> a
sure (Just x) = x

-- CHECK: warning: this clause is never used
flag :: Bool -> Int
flag _ = 0
flag True = 1
