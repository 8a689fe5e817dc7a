-- Bytes and text go through files and the standard handles, mixed with `String`s, as under GHC 9.0.
-- RUN: rm -rf %t && mkdir %t && cd %t
-- RUN: printf 'one\ntw\303\266\nthree\n1 2\n3' | env HR_GC_STRESS=1 hrc run %s | diff %S/io.out -
import Control.Exception
import Data.Array.IO
import qualified Data.ByteString as B
import Data.ByteString.Builder
import qualified Data.ByteString.Char8 as C
import qualified Data.ByteString.Lazy.Char8 as L
import qualified Data.Text as T
import qualified Data.Text.IO as T
import System.IO
import System.IO.Error

main :: IO ()
main = do
  getLine >>= putStrLn
  T.getLine >>= T.putStrLn . T.toUpper
  C.getLine >>= C.putStrLn
  L.interact (L.unlines . reverse . L.words)

  B.writeFile "data" (C.replicate 70000 'x')
  L.appendFile "data" (L.pack "\n\nend\255")
  B.readFile "data" >>= print . map B.length . C.lines
  L.readFile "data" >>= print . L.drop 69998
  tryIOError (T.readFile "data") >>= putStrLn . either ioeGetErrorString (const "decoded")
  withFile "data" ReadMode $ \file -> do
    B.hGet file 69999 >>= print . B.length
    mapM (const (B.hGetLine file)) "123" >>= print
    B.hGetSome file 5 >>= print
    tryJust (\e -> if isEOFError e then Just "end of file" else Nothing) (B.hGetLine file) >>= print

  T.writeFile "text" (T.pack "\955x")
  buffer <- newArray (0, 7) 46
  withFile "text" ReadMode (\file -> hGetArray file buffer 8) >>= print
  hPutArray stdout buffer 5
  hPutBuilder stdout (foldMap (\n -> char7 ' ' <> intDec n) [-1 .. 2] <> charUtf8 '\n')
