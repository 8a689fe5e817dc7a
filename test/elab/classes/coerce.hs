-- `coerce` wraps and unwraps the newtypes whose constructors are in scope, and nothing else.
-- RUN: split-file %s %t
-- RUN: %run %t/Good.hs | FileCheck %t/Good.hs --match-full-lines
-- RUN: hrc --emit-fomega %t/Good.hs -o %t.fw && hrc check %t.fw
-- RUN: %exits 1 hrc check %t/Bad.hs 2>&1 | FileCheck %t/Bad.hs --implicit-check-not=error:

//--- Good.hs
import Data.Coerce
import qualified Data.Map as Map
import Data.Monoid

newtype Age = Age Int deriving Show
newtype Tagged tag a = Tagged a deriving Show

-- CHECK: ([Age 1,Age 2],Tagged (Age 3),7,fromList [('k',Sum {getSum = 4})])
main = print ( coerce [1, 2 :: Int] :: [Age], coerce (Sum (3 :: Int)) :: Tagged () Age
             , coerce (\ (Age n) -> Age (n + 1)) (6 :: Int) :: Int
             , coerce (Map.singleton 'k' (Age 4)) :: Map.Map Char (Sum Int) )

//--- Bad.hs
import Data.Coerce
import qualified Data.Set as Set
import Data.Word

newtype Age = Age Int

-- CHECK: :[[@LINE+1]]:10: error: there is no instance `Coercible Int Word8`
narrow = coerce (300 :: Int) :: Word8
-- CHECK: :[[@LINE+1]]:11: error: there is no instance `Functor Set`
reorder = coerce (Set.singleton (1 :: Int)) :: Set.Set Age
-- CHECK: :[[@LINE+1]]:9: error: there is no instance `Coercible Int Bool`
forge = coerce (Age 1) :: Bool
