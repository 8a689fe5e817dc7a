-- Double, Float and Complex give GHC's results, and are written and read as GHC does it.
-- RUN: %run %s | diff %S/floats.out -
import Data.Complex
import Data.Word
import GHC.Float
import Numeric

samples :: RealFloat a => [a]
samples = [0, -0, 0.1, -0.5, 1.5, 2.5, -3.75, 1 / 3, 12345.678, 9999999, 1e7, 1e-2, 1e20, 1e-40]

describe :: (RealFloat a, Show a, Read a) => a -> IO ()
describe x = do
  print (x, Just x, read (show x) == x, toRational x, decodeFloat x, exponent x, significand x)
  print (truncate x, round x, floor x, ceiling x, fst (properFraction x), signum x, scaleFloat 3 x)
  print (isNegativeZero x, isDenormalized x, floatToDigits 10 (abs x), floatToDigits 2 (abs x))
  putStrLn $ unwords
    [ format decimals x "" | format <- [showEFloat, showFFloat, showGFloat, showFFloatAlt]
                           , decimals <- [Nothing, Just 0, Just 2] ]

analysis :: Floating a => a -> [a]
analysis x =
  map ($ x) [sqrt, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, atanh, (** 1.5)]

main :: IO ()
main = do
  mapM_ describe (samples :: [Double])
  mapM_ describe (samples :: [Float])
  print [(x, isNaN x, isInfinite x, x == x, x < 1, x >= 1, compare x 1) | x <- [0 / 0, 1 / 0, -1 / 0]]
  print (analysis (0.5 :: Double), logBase 2 1024, log1p 1e-20, expm1 1e-20, 2 ^^ (-2), 1.1 ^ 13)
  print (sqrt 2 :: Float, pi :: Float, exp 1 :: Float, 0.1 + 0.2 :: Float, 16777217 :: Float)
  print [atan2 y x :: Float | y <- [-1, -0, 0, 1], x <- [-1, -0, 0, 1]]
  print (1.00000005960464477539062500000001 :: Float, read "16777217.000000000001" :: Float)
  print ([0.1, 0.2 .. 1], [1 .. 3.5], [3, 2.5 .. 1.2], take 2 [1.5 ..], [0.1 .. 2] :: [Float])
  print (realToFrac (0.1 :: Float) :: Double, realToFrac (0.1 :: Double) :: Float, fromEnum 3.9)
  print (fromIntegral (maxBound :: Word32) :: Float, truncate 1e19 :: Word, round 255.5 :: Word8)
  print (fromRational (1 / 3) :: Double, encodeFloat 3 (-1075) :: Double, floatRange (1 :: Float))
  print [showHFloat x "" | x <- [1, 212.21, -0.1, 5e-324 :: Double]]
  print (castDoubleToWord64 1, castWord32ToFloat 0x40490FDB, float2Double 0.5)
  print (map read ["1e3", " -2.5E-1 ", "(3)", "0x10", "Infinity", "1e400"] :: [Double])
  let z = 3 :+ (-4) :: Complex Double
  print (z, z * z, z / (1 :+ 2), abs z, signum z, conjugate z, polar z, sqrt z, sqrt (-4) + 0 * z)
  print (magnitude (3e200 :+ 4e200), read "1.0 :+ (-2.0)" + z, mkPolar 2 0 + z, 0 ** z, z ^ 3)
  putStrLn $ unwords [showFFloat (Just 9) part "" | w <- analysis (0.5 :+ 0.25), part <- [realPart w, imagPart w]]
