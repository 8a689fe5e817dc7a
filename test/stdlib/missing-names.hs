-- A name that only GHC's library has is said to be missing, and is not taken for a slip.
-- RUN: %exits 1 hrc check %s 2>&1 | FileCheck %s --implicit-check-not=error: --implicit-check-not=warning:

-- CHECK: :[[@LINE+2]]:20: error: `Data.IORef` does not export `mkWeakIORef`
-- CHECK: note: GHC's module has it, but hrc's library lacks it
import Data.IORef (mkWeakIORef)
import Control.Exception hiding (Deadlock)

-- CHECK: :[[@LINE+2]]:8: error: unknown variable `throwTo`
-- CHECK: note: GHC's `Control.Exception` has it, but hrc's library lacks it
main = throwTo
