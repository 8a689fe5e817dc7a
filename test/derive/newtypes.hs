-- A newtype derives the classes of its field. The expected output is GHC 9.0's.
-- RUN: hrc run %s 2>&1 | diff - %S/newtypes.out
-- RUN: hrc --emit-fomega %s -o %t.fw && hrc check %t.fw
{-# LANGUAGE GeneralizedNewtypeDeriving, DerivingStrategies, DeriveAnyClass, DeriveGeneric #-}
{-# LANGUAGE AllowAmbiguousTypes, RankNTypes, StandaloneDeriving, TypeApplications #-}
{-# LANGUAGE DefaultSignatures, DeriveDataTypeable, FlexibleInstances, MultiParamTypeClasses #-}
import Control.Applicative
import Control.Monad.Reader
import Control.Monad.State
import Data.Bits
import Data.Typeable (Typeable)

newtype Count = Count Int
  deriving stock (Show, Typeable)
  deriving newtype (Eq, Ord, Enum, Num, Real, Integral, Bits, Odd)
  deriving anyclass Described
newtype Metres = Metres Double deriving newtype (Show, Read, Eq, Ord, Num, Fractional, Floating, Real, RealFrac)
newtype Log a = Log [a] deriving stock Show deriving newtype (Semigroup, Monoid, Foldable)
newtype Choice a = Choice (Maybe a) deriving stock Show deriving newtype (Functor, Applicative, Alternative)
newtype Given r a = Given (r -> a) deriving newtype (Functor, Applicative, Monad)

newtype App m a = App (ReaderT String (StateT Int m) a)
  deriving newtype (Functor, Applicative, Monad, MonadIO, MonadReader String)
deriving newtype instance Monad m => MonadState Int (App m)

newtype Counted m a = Counted (StateT Int m a) deriving newtype MonadTrans

class Described a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe = ("by default " ++) . show

data Boxed a = Boxed a deriving stock Show deriving anyclass Described

data Both a = Neither | Both a [a]

-- The parameter stands in each place that a conversion can reach.
class Odd a where
  name :: String
  inside :: Either a (Both a) -> Maybe (a, [a])
  anyMonad :: (forall b . b -> b) -> Show c => c -> (a -> String) -> IO a

instance Odd Int where
  name = "Int"
  inside (Right (Both x xs)) = Just (x, xs)
  inside _ = Nothing
  anyMonad same c render = putStrLn (same (show c) ++ render (same 1)) >> return 2

program :: App IO Int
program = do
  modify (+ 1)
  local ('>' :) ask >>= liftIO . putStrLn
  state (\ n -> (n * 10, n + 1))

main :: IO ()
main = do
  print (Count 7 `divMod` 2, [Count 1, 3 .. 7], shiftL (Count 1) 4 .|. 1, toInteger (Count 3), describe (Count 0))
  print (sqrt (Metres 2.25) / 2, properFraction (Metres 2.5) :: (Int, Metres), read "[1.5]" :: [Metres])
  print (mconcat [Log "a", mempty, Log "b" <> Log "c"], length (Log "abc"), elem 'a' (Log "a"))
  print (empty <|> (+ 1) <$> Choice (Just 1), many (Choice Nothing :: Choice ()))
  print (case Given (+ 1) >>= \ a -> Given (* a) of Given f -> f 3)
  case program of App action -> runStateT (runReaderT action "hello") 1 >>= print
  case lift (print 'l') of Counted action -> evalStateT action 0
  print (name @Count, inside (Right (Both (Count 1) [2])), inside (Left (Count 1)))
  putStrLn (describe (Boxed True))
  anyMonad id 'c' (show :: Count -> String) >>= print
