-- Modules that older programs import, and those that editors import by themselves.
-- The expected output is GHC 9.0's.
-- RUN: hrc run %s | diff - %S/older-modules.out
{-# OPTIONS_GHC -w #-}
{-# LANGUAGE DeriveDataTypeable, FlexibleContexts #-}
import Control.Applicative.Backwards
import Control.Monad.Error
import Control.Monad.Instances ()
import Control.Monad.List
import Control.Monad.ST.Lazy
import Control.Monad.State
import Control.Monad.Writer
import Data.Array.ST
import Data.Data (Data, Typeable, typeOf)
import Data.Functor.Constant
import GHC.Arr (listArray)
import GHC.Base (NonEmpty (..), liftA2, ord)
import GHC.Char (chr)
import GHC.IO (evaluate)
import GHC.IO.Exception (IOErrorType (..), ioe_type)
import GHC.List (foldl')
import GHC.Real ((%))
import GHC.Show (intToDigit)
import GHC.Word (Word8)
import System.Console.GetOpt

data Fault = Silent | Said String deriving (Show, Data, Typeable)
instance Error Fault where { noMsg = Silent; strMsg = Said }

counted :: ErrorT Fault (StateT Int (Writer String)) a -> ((Either Fault a, Int), String)
counted action = runWriter (runStateT (runErrorT action) 0)

countUp :: STArray s Int Int -> ST s [Int]
countUp cells = readArray cells 0 >>= \n -> writeArray cells 0 (n + 1) >> (n :) <$> countUp cells

options :: [OptDescr String]
options =
  [ Option "v" ["verbose"] (NoArg "v") "say more\nand more"
  , Option "V?" ["version", "release"] (NoArg "V") ""
  , Option "o" ["output"] (ReqArg ("o=" ++) "FILE") "write there"
  , Option "c" ["colour"] (OptArg (("c=" ++) . show) "WHEN") "use colour"
  , Option "?" [] (NoArg "?") "help" ]

main :: IO ()
main = do
  print (counted (do { modify (+ 1); tell "a"; Just x <- return (Just 'x'); return x }))
  print (counted ((put 2 >> mzero) `mplus` fail "no" :: ErrorT Fault (StateT Int (Writer String)) ()))
  print (counted (listen (tell "b" >> throwError Silent) `catchError` \e -> return ((), show e)))
  print =<< runErrorT (liftIO (putStrLn "in") >> guard False :: ErrorT String IO ())
  print (runState (runListT (do { x <- ListT (return [1, 2, 3]); guard (odd x); modify (+ x); get })) 0)
  print =<< forwards (traverse (Backwards . print) "ab")
  print (traverse (\x -> Constant [x]) "ab", typeOf Silent, ioe_type (userError "") == UserError)
  print =<< evaluate (listArray (0, 1) "ab", liftA2 (+) (1 :| [2]) (3 :| []), chr (ord 'a' + 1))
  print (foldl' (+) 255 [2 :: Word8], 2 % 4, intToDigit 11)
  print (take 3 (runST (newArray (0, 0) 5 >>= countUp)))
  putStr (usageInfo "Usage:" options)
  forM_ [Permute, RequireOrder, ReturnInOrder ('+' :)] $ \order ->
    forM_ [ "-vVofile a -o b - -c -cnever -- -v", "--verb --ver --output=x --output y z --colour"
          , "--colour=no --verbose=1 --what=2 -xv -? -o", "--output" ] $ \line ->
      print (getOpt order options (words line))
