-- Data.Map.Lazy gives GHC 9.0's results, and evaluates the same values.
-- RUN: hrc run -O0 --verify-core -I %S/Inputs %s | diff %S/map-lazy.out -
{-# LANGUAGE CPP #-}
import Data.List (sortOn)
import qualified Data.Map.Lazy as M
import Data.Map.Merge.Lazy
import qualified Data.Set as S
import Seeded

#include "Inputs/OrderedMap.inc"
#include "Inputs/MapChecks.inc"
