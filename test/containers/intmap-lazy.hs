-- Data.IntMap.Lazy gives GHC 9.0's results, and evaluates the same values.
-- RUN: hrc run -O2 --verify-core -I %S/Inputs %s | diff %S/intmap-lazy.out -
{-# LANGUAGE CPP #-}
import Data.List (sortOn)
import qualified Data.IntMap.Lazy as M
import qualified Data.IntSet as S
import Seeded

#include "Inputs/TrieMap.inc"
#include "Inputs/MapChecks.inc"
