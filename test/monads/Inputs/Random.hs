-- A seeded source of choices for the differential tests, the same under every compiler.
module Random (Random, sample, below, oneOf) where

import Control.Monad.State.Strict
import Data.Bits (shiftR, (.&.))

type Random = State Int

sample :: Int -> Random a -> a
sample seed generator = evalState generator seed

below :: Int -> Random Int
below limit = do
  modify' (\seed -> (seed * 25214903917 + 11) .&. 0xFFFFFFFFFFFF)
  gets (\seed -> shiftR seed 17 `mod` limit)

oneOf :: [a] -> Random a
oneOf options = (options !!) <$> below (length options)
