-- Data.Map.Strict gives GHC 9.0's results, and evaluates the same values.
-- RUN: hrc run -O2 --verify-core -I %S/Inputs %s | diff %S/map-strict.out -
{-# LANGUAGE CPP #-}
import Data.List (sortOn)
import qualified Data.Map.Strict as M
import Data.Map.Merge.Strict
import qualified Data.Set as S
import Seeded

#include "Inputs/OrderedMap.inc"
#include "Inputs/MapChecks.inc"
