-- `read`, `lex` and the parser combinators accept what GHC's do, in both styles of instance.
-- RUN: %run %s | diff %S/reading.out -
import Control.Exception
import Data.Char
import Data.Ratio
import Data.Word
import Numeric
import qualified Text.ParserCombinators.ReadP as P
import Text.Read

infixr 5 :+:

data Term = Leaf | Literal Int | Term :+: Term | Named {name :: String, (%%) :: Maybe Term}
  deriving (Eq, Show, Read)

-- In the report's style, and in GHC's.
newtype Old = Old Int deriving Show
newtype New = New Int deriving Show

instance Read Old where
  readsPrec d = readParen (d > 10) (\s -> [(Old n, u) | ("old", t) <- lex s, (n, u) <- readsPrec 11 t])

instance Read New where
  readPrec = parens $ prec 10 $ do
    Ident "new" <- lexP
    Old n <- step readPrec
    return (New n)
  readListPrec = readListPrecDefault

tokens :: String -> [String]
tokens text = case lex text of
  [("", _)] -> []
  [(token, rest)] -> token : tokens rest
  _ -> ["?"]

arithmetic :: P.ReadP Int
arithmetic = P.chainl1 (P.chainr1 atom ((^) <$ P.char '^')) ((-) <$ P.char '-')
  where atom = (read <$> P.munch1 isDigit) P.<++ P.between (P.char '(') (P.char ')') arithmetic

main :: IO ()
main = do
  print (map reads ["12 a", " - 3", "((4))", "0x1F", "0o17", "1.5", "1e3", "1e", "", "--1"] :: [[(Int, String)]])
  print (map readMaybe ["18446744073709551616", "-0xFFFFFFFFFFFFFFFFF", "1.0"] :: [Maybe Integer])
  print (read "300" :: Word8, read " 2 % 4" :: Rational, read "( ( ) )" :: (), read "LT" :: Ordering)
  print (map readMaybe ["'a'", "'\\n'", "'\\SOH'", "'\\^A'", "'\\x41'", "'\\1114112'", "''"] :: [Maybe Char])
  print (map readMaybe ["\"a\\&b\\  \\c\\SO\\&H\"", "['a' ,'b']", "[]", "\"open"] :: [Maybe String])
  print (read (show ['\0' .. '\200']) == ['\0' .. '\200'], length (read (show [1 .. 20000]) :: [Int]))
  print (read " [ (1, Just True) , ((2,Nothing)) ] " :: [(Int, Maybe Bool)])
  print (read "(1,'a',\"b\",Left 2.5,[()])" :: (Int, Char, String, Either Double (), [()]))
  let term = Literal (-1) :+: (Leaf :+: Named "x" (Just (Leaf :+: Leaf)))
  print (term, read (show term) == term, readMaybe "Leaf :+: Leaf :+: Leaf" :: Maybe Term)
  print (read "[old 1, (old 2)]" :: [Old], read "(Just (new (old 3)), [new (old 4)])" :: (Maybe New, [New]))
  print (readMaybe "Just new (old 3)" :: Maybe (Maybe New), readEither "x" :: Either String Int)
  try (evaluate (read "12x" :: Int)) >>= \outcome -> print (outcome :: Either ErrorCall Int)
  mapM_ (print . tokens) ["f x' (_y,1.5e-3)<=>[0x1F..]", "'\\'' \"a\\\"b\" `g` {;}", "\955x \8594+ 1.e", "'ab"]
  print [readPrec_to_S lexP 0 text | text <- ["::", ":+", "Ab.c", "'c'", "\"s\"", "", ","]]
  print (readLitChar "\\DELx", lexLitChar "\\123a", readHex "fFg", readOct "78", readDec "x" :: [(Int, String)])
  print (readSigned readDec " -12 a", readFloat "1.5e2x" :: [(Double, String)], lexDigits "12a")
  putStrLn (unwords [showHex (2 ^ 70) "", showOct 8 "", showIntAtBase 2 intToDigit 10 "", showSigned showInt 7 (-1) ""])
  print (P.readP_to_S arithmetic "10-2^3^0-(1-2)", P.readP_to_S (P.many (P.char 'a')) "aab")
  print (P.readP_to_S (P.gather (P.sepBy (P.munch1 isAlpha) (P.char ',')) <* P.eof) "ab,c")
  print (P.readP_to_S (P.manyTill P.get (P.string "--")) "a-b--c--", P.readP_to_S (P.count 2 P.get) "abc")
  print (P.readP_to_S (P.choice [P.string "ab", P.string "a"] <* P.skipSpaces) "ab c")
  print (P.readP_to_S (P.readS_to_P (\text -> [((), map id (drop 2 text))]) >> P.look) "abcde")
