-- Mistakes in the declarations of classes and instances. Each gives one error.
-- RUN: %exits 1 hrc check %s 2>&1 | FileCheck %s --implicit-check-not=error: --implicit-check-not=warning:
import Data.Typeable (Typeable)
import Prelude hiding (showList)

data Box = Box

-- CHECK-DAG: :[[@LINE+2]]:17: error: the class `Up` is its own superclass
-- CHECK-DAG: :[[@LINE+2]]:7: note: the cycle closes here
class Down a => Up a
class Up a => Down a

type Both a = (Eq a, Loop a)
-- CHECK-DAG: :[[@LINE+1]]:17: error: the class `Loop` is its own superclass
class Both a => Loop a

-- CHECK-DAG: :[[@LINE+1]]:23: error: unknown type variable `c`
class Convert a b | a c -> b

class Shape a where
  area, perimeter :: a -> Double
  -- CHECK-DAG: :[[@LINE+1]]:3: error: `volume` is not a method of the class `Shape`
  volume _ = 0
  -- CHECK-DAG: :[[@LINE+1]]:11: error: `area` has a `default` signature, but the class gives it no definition
  default area :: Show a => a -> Double

instance Shape Box where
  -- CHECK-DAG: :[[@LINE+1]]:3: error: `aera` is not a method of the class `Shape`; did you mean `area`?
  aera _ = 1
  -- CHECK-DAG: :[[@LINE+2]]:3: error: `show` is not a method of the class `Shape`
  -- CHECK-DAG: It belongs to `Show`, which needs an instance of its own.
  show _ = "box"

-- CHECK-DAG: :[[@LINE+1]]:10: warning: this instance of `Shape` does not define `area`, `perimeter`, and the class has no default
instance Shape Int

instance Shape Bool where
  area _ = 1
  perimeter _ = 2
  -- CHECK-DAG: :[[@LINE+1]]:3: error: `area` is defined twice
  area _ = 3

instance Shape Char where
  -- CHECK-DAG: :[[@LINE+1]]:3: error: a class or an instance defines its methods one by one
  (area, perimeter) = (const 1, const 2)

instance Shape () where
  area _ = 1
  perimeter _ = 2
  -- CHECK-DAG: :[[@LINE+1]]:3: error: `size` has a signature, but no definition beside it
  size :: () -> Double

instance Show Box where
  show _ = "box"
  -- CHECK-DAG: :[[@LINE+1]]:3: error: the method `showList` of `Show` is not in scope here
  showList _ = id

-- CHECK-DAG: :[[@LINE+1]]:10: error: `Maybe` is a type, and a class is needed here
instance Maybe Box
-- CHECK-DAG: :[[@LINE+1]]:10: error: unknown class `Shpae`; did you mean `Shape`?
instance Shpae Double
-- CHECK-DAG: :[[@LINE+1]]:10: error: an instance is of one class
instance (Eq Box, Ord Box)
-- CHECK-DAG: :[[@LINE+1]]:10: error: `Typeable` takes no instances
instance Typeable Box
type Known = Typeable
-- CHECK-DAG: :[[@LINE+1]]:19: error: `Typeable` takes no instances
deriving instance Known Box

class Twice a where
  twice :: a
  -- CHECK-DAG: :[[@LINE+1]]:3: error: `twice` is defined twice
  twice :: a
instance Twice Box where twice = Box

-- CHECK-DAG: :[[@LINE+2]]:10: error: `Num` is a class, and a type is needed here
-- CHECK-DAG: as in `Num a => a`
arrow :: Num a -> a -> a
arrow x = x
-- CHECK-DAG: :[[@LINE+1]]:10: error: `String` is a type, and a class is needed here
plain :: String => Int
plain = 1
-- CHECK-DAG: :[[@LINE+1]]:10: error: `_` stands for a type only inside a definition
blank :: _
blank = 1

default (Int)
-- CHECK-DAG: :[[@LINE+1]]:1: error: a module has at most one `default` declaration
default (Double)

-- CHECK-DAG: :[[@LINE+1]]:6: error: `Absent` has a signature, but no definition beside it
type Absent :: * -> *
-- CHECK-DAG: :[[@LINE+1]]:14: error: `Pair` has more parameters than this kind has arrows
type Pair :: * -> *
data Pair a b = Pair a b

-- The core dialect only warns of these two.
-- CHECK-DAG: :[[@LINE+1]]:14: error: `x` is bound twice
second = \ x x -> x
again :: Int
again = 1
again :: Int
-- CHECK-DAG: :[[@LINE+1]]:1: error: `again` is defined twice
again = 2
