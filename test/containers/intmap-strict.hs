-- Data.IntMap.Strict gives GHC 9.0's results, and evaluates the same values.
-- RUN: hrc run -O0 --verify-core -I %S/Inputs %s | diff %S/intmap-strict.out -
{-# LANGUAGE CPP #-}
import Data.List (sortOn)
import qualified Data.IntMap.Strict as M
import qualified Data.IntSet as S
import Seeded

#include "Inputs/TrieMap.inc"
#include "Inputs/MapChecks.inc"
