-- Catching, from pure code too. The expected text is GHC 9.0's.
-- RUN: %run %s | diff - %S/exceptions.out
-- RUN: env HR_GC_STRESS=1 hrc run %s | diff - %S/exceptions.out
-- RUN: env HR_GC_STRESS=1 hrc run -O0 %s | diff - %S/exceptions.out
{-# LANGUAGE ExistentialQuantification, ScopedTypeVariables #-}
import Control.Exception
import Control.Monad
import Data.Array
import Data.Dynamic
import Data.IORef
import Data.Ratio
import Data.Typeable
import System.Exit
import System.IO.Error

data Refusal = Refusal Int deriving Show
instance Exception Refusal

data Trouble = forall e . Exception e => Trouble e
instance Show Trouble where show (Trouble e) = "trouble: " ++ show e
instance Exception Trouble

data Leak = Leak deriving Show
instance Exception Leak where
  toException = toException . Trouble
  fromException e = fromException e >>= \(Trouble inner) -> cast inner

report :: Show a => IO a -> IO ()
report action = (action >>= evaluate >>= print) `catches`
  [ Handler (\(ErrorCall message) -> putStrLn ("error " ++ message))
  , Handler (\(_ :: PatternMatchFail) -> putStrLn "no match")
  , Handler (\(e :: SomeException) -> putStrLn ("caught " ++ show e))
  ]

value :: Show a => a -> IO ()
value = report . return

-- Neither allocates, so without handlers they would take no heap pointer.
depth, only :: Int -> Int -> Int
depth zero n = if n == 0 then 1 `div` zero else n - depth zero (n - 1)
only 0 n = n

topLevel :: Int
topLevel = sum [1 .. 10000] `div` length (filter (< 0) [1 .. 1000 :: Int])

-- The effect must come first, although both branches would fail or need `x`.
guarded :: Bool -> Int -> IO Int
guarded refuses x = when refuses (throwIO (Refusal 1)) >> (return $! x + 1)

noted :: IORef Int -> Int -> IO ()
noted cell x = writeIORef cell 1 >> when (x > 0) (writeIORef cell 2)

main :: IO ()
main = do
  cell <- newIORef 0
  zero <- readIORef cell

  mapM_ value [depth zero 1000, only (zero + 1) 2, minBound `div` (zero - 1), head [], error "mine"]
  mapM_ (value . ($ toInteger zero)) [mod 5, quot (2 ^ 100), numerator . (1 %)]
  outside <- try (evaluate (listArray (0, 2) "abc" ! (zero + 3)))
  putStrLn (either (\(_ :: ErrorCall) -> "bad index") show outside)

  -- A thunk that threw throws again, as does each that was waiting for it, however old.
  let sums = scanl (+) zero [if i == 3000 then throw (Refusal i) else i | i <- [1 .. 4000]]
  mapM_ value [last sums, sums !! 3500, sums !! 10, last sums, topLevel, topLevel]
  let (left, right) = if zero == 0 then throw Leak else (zero, zero)
  mapM_ value [left, right, left]

  report (guarded (zero == 0) (error "too early"))
  report (noted cell (1 `div` zero))
  readIORef cell >>= print
  report (evaluate (depth zero 3) `catch` \DivideByZero -> return 0)
  report (fmap (const ()) (try (return undefined) :: IO (Either SomeException Int)))
  value (mapException (\DivideByZero -> Refusal 2) (1 `div` zero))

  report (throwIO Leak `catch` \Leak -> return "by its own type")
  report (throwIO Leak `catch` \(Trouble _) -> return "by its parent")
  report (throwIO Leak `catch` \(Refusal _) -> return "wrong")
  report (throwIO Leak `catch` \Leak -> throwIO (Refusal 3) :: IO ())
  report (bracket (return 1) print (\_ -> exitWith (ExitFailure 4) `finally` print 2) :: IO ())
  report (throwIO (userError "thrown") `catchIOError` (return . ioeGetErrorString))
  report (tryJust (guard . isDoesNotExistError) (readFile "no such file"))
  report (readFile "no such file")
  report (fail "given up" :: IO ())

  forM_ [1 .. 5000] $ \i ->
    (evaluate (div i zero) >>= print) `catch` \DivideByZero -> modifyIORef' cell (+ 1)
  readIORef cell >>= print

  print (typeOf (Just [zero]), typeOf (lookup zero [(zero, "")], ()), typeOf (id :: IO () -> IO ()))
  print (cast zero :: Maybe Int, cast zero :: Maybe Word, cast "text" :: Maybe [Char])
  let applied = dynApp (toDyn not) (toDyn True)
  print (applied, fromDynamic applied :: Maybe Bool, fromDyn applied 'c', dynApply applied applied)
