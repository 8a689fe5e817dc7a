-- Folders, positions in files, and the sorts of their errors. The expected text is GHC 9.0's.
-- RUN: rm -rf %t && mkdir %t && cd %t && %run %s | diff - %S/files.out
import Control.Exception
import Data.List (isSuffixOf, sort)
import System.CPUTime
import System.Directory
import System.IO
import System.IO.Error

failing :: IO a -> IO ()
failing action = tryIOError action >>= putStrLn . either (show . ioeGetErrorType) (const "no error")

main :: IO ()
main = do
  createDirectoryIfMissing True "top/a/b/"
  withCurrentDirectory "top" $ do
    writeFile "text" "first\nsecond\n"
    copyFile "text" "a/copy"
    renameFile "a/copy" "a/moved"
    listDirectory "a" >>= print . sort
    mapM (\ask -> mapM ask ["text", "a", "none"]) [doesFileExist, doesDirectoryExist] >>= print
    getFileSize "a/moved" >>= print
    findFile [".", "a"] "moved" >>= print
    canonicalizePath "a/../a/./new" >>= print . isSuffixOf "/top/a/new"
    getPermissions "a" >>= print . searchable

    withBinaryFile "text" ReadWriteMode $ \h -> do
      hGetLine h >>= putStrLn
      hTell h >>= print
      hPutStr h "\255\200"
      hSeek h RelativeSeek (-3)
      hGetLine h >> hGetLine h >>= print
      failing (hGetLine h)
      hSetFileSize h 3 >> hFileSize h >>= print
      failing (readFile "text")

    failing (withFile "text" WriteMode (\_ -> ioError (userError "cut short")))
    failing (readFile "text" >>= evaluate . length)
    closed <- withFile "text" ReadMode return
    mapM_ failing
      [ () <$ hGetChar closed, withFile "text" ReadMode (`hPutStr` "x"), () <$ openFile "a" ReadMode
      , createDirectory "a", createDirectory "x/y", removeDirectory "a", removeFile "none"
      ]
  removeDirectoryRecursive "top"
  doesPathExist "top" >>= print
  getCPUTime >>= print . (> 0)
