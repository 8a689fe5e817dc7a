-- A literal is a constant at each of the library's numeric types.
-- RUN: hrc --emit-core --verify-core %s | FileCheck %s --implicit-check-not=fromDecimal
-- RUN: %run %s | FileCheck %s --check-prefix=OUT
import Data.Word

data Row = Row Float Double Word8 Integer deriving Show

-- CHECK-DAG: new Row 2.50000000 0.250000000 44 7n
-- CHECK-DAG: new Row -0.100000001 3.00000000 1 -2n
rows :: [Row]
rows = [Row 2.5 0.25 300 7, Row (-0.1) 3 1 (-2)]

-- OUT: [Row 2.5 0.25 44 7,Row (-0.1) 3.0 1 (-2)]
main :: IO ()
main = print rows
