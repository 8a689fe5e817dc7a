-- Positions, binary mode, temporary files and the environment behave as under GHC.
-- RUN: rm -rf %t && mkdir %t && cd %t && %run %s | diff %S/handles.out -
import Data.List
import System.Environment
import System.IO
import System.IO.Error

main :: IO ()
main = do
  (path, handle) <- openTempFile "." "notes.txt"
  print ("./notes" `isPrefixOf` path, ".txt" `isSuffixOf` path)
  hPutStr handle "one\n\955two\n"
  mapM ($ handle) [hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice] >>= print
  hFileSize handle >>= print
  hSeek handle AbsoluteSeek 4
  place <- hGetPosn handle
  hGetLine handle >>= print
  hSetPosn place >> hSetBinaryMode handle True
  hGetLine handle >>= print
  hSeek handle SeekFromEnd (-2) >> hTell handle >>= print
  hReady handle >>= print
  hSetFileSize handle 3 >> hClose handle
  withBinaryFile path AppendMode (`hPutStr` "\206\187")
  readFile' path >>= print
  tryIOError (withFile path ReadMode (\h -> hGetLine h >> hGetLine h)) >>= print . either isEOFError null
  withArgs ["a", "b"] (getArgs >>= print) >> getArgs >>= print
  withProgName "folder/other" getProgName >>= print
  setEnv "HRC_TEST_VARIABLE" "a=b" >> lookup "HRC_TEST_VARIABLE" <$> getEnvironment >>= print
  unsetEnv "HRC_TEST_VARIABLE" >> tryIOError (getEnv "HRC_TEST_VARIABLE") >>= print
  mapM (tryIOError . mkTextEncoding) ["utf8", "ISO-8859-1", "nothing"] >>= print
  tryIOError (readIO "x" :: IO Int) >>= print
  print (read "BlockBuffering (Just 1)" :: BufferMode, [ReadMode ..], utf8, stdout == stderr)
