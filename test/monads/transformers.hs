-- The transformers, alone and in stacks, give GHC's results through mtl's classes.
-- RUN: %run %s | diff %S/transformers.out -
{-# LANGUAGE FlexibleContexts #-}
import Control.Applicative
import Control.Monad.Cont
import Control.Monad.Error (ErrorT (..))
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.RWS
import qualified Control.Monad.RWS.Strict as Strict
import Control.Monad.Reader
import Control.Monad.State
import qualified Control.Monad.State.Strict as Strict
import Control.Monad.Trans.Cont (evalCont, evalContT, reset, resetT, shift, shiftT)
import Control.Monad.Trans.Except (catchE, except, throwE)
import Control.Monad.Trans.Maybe
import Control.Monad.Writer
import qualified Control.Monad.Writer.Strict as Strict
import Control.Monad.Zip

-- Uses every method of four classes. Which effects survive the error depends on the stack.
script :: (MonadReader Int m, MonadWriter String m, MonadState Int m, MonadError String m)
  => m (Int, String, Int)
script = do
  tell "a"
  modify (+ 1)
  n <- (local (* 2) ask >>= put >> tell "lost" >> throwError "stop") `catchError` (return . length)
  (_, heard) <- listen (writer ((), "bc") >> censor reverse (tell "de"))
  m <- pass (state (\s -> ((s, ('<' :)), s * 3)))
  modify' . (+) =<< reader negate
  return (n, heard, m)

escape :: (MonadCont m, MonadState Int m) => m String
escape = callCC (\leave -> put 5 >> leave "left" >> put 6 >> return "stayed")

choices :: (MonadPlus m, MonadState Int m) => m Int
choices = (modify (+ 1) >> mzero) <|> (modify (* 10) >> get) <|> gets negate

main :: IO ()
main = do
  print (runExcept (runRWST script 10 1), runRWS (runExceptT script) 10 1)
  print (Strict.runRWST script 10 1 :: Either String ((Int, String, Int), Int, String))
  print (runExcept (runWriterT (runReaderT (runStateT script 1) 10)))
  print (runState (runWriterT (runExceptT (runReaderT script 10))) 1)
  print (Strict.runWriter (runExceptT (Strict.runStateT (runMaybeT (runReaderT script 10)) 1)))
  print (runReader (Strict.runStateT (runExceptT (Strict.runWriterT (runIdentityT script))) 1) 10)
  print (runRWS (runErrorT script) 10 1, runErrorT (throwError "a" <|> fail "b" :: ErrorT String [] ()))
  print (evalCont (runStateT escape 0), runState (evalContT escape) 0)
  print (evalCont (runRWST escape () 0) :: (String, Int, [()]))
  print (evalCont (runStateT (runExceptT (runMaybeT (runReaderT escape ()))) 0)
    :: (Either () (Maybe String), Int))
  print (runStateT choices 1 :: [(Int, Int)], runState (runMaybeT choices) 1)
  print (runState (runExceptT choices) 1 :: (Either String Int, Int))
  print (Strict.runRWST choices () 1 :: Maybe (Int, Int, String))

  print (evalState (mapState (\(x, s) -> (s, x)) (withState (+ 1) (gets (* 2)))) 1, execState get 'x')
  print (runReader (withReader length (mapReader show (asks (+ 1)))) "abc", (local succ ask) 'a')
  print (execWriter (mapWriter (fmap length') (listens length (tell "ab"))), listen ("w", 1))
  print (evalRWS (withRWS (\r s -> (s, r)) (rws (\r s -> (r, s, [s])))) 1 2, execRWS (tell "x") () 3)
  print (runExcept (withExcept length (throwE "ab" <|> throwE "c")) :: Either Int ())
  print (runExcept (catchE (except (Left 1)) (throwE . show)) :: Either String ())
  print (liftEither (Left ()) `catchError` \_ -> Just 1, runMaybeT (do { Just x <- lift [Just 1, Nothing]; return x }))
  print (runExceptT (maybeToExceptT 'e' (exceptToMaybeT (ExceptT [Left 1, Right 2]))))
  print (evalCont (reset (fmap (+ 1) (shift (\k -> return (k (k 10)))))))
  print (evalContT (resetT (fmap (* 2) (shiftT (\k -> lift (k 1 ++ k 2))))))
  print (runCont (mapCont (+ 1) (withCont (. length) (cont ($ "abc")))) (* 2))
  print (runReader (evalContT (liftA2 (,) (local (+ 1) ask) ask)) 1)
  (ioError (userError "thrown") >> return ()) `catchError` print
  runMaybeT (evalStateT (runReaderT (ask >>= liftIO . print >> fail "no") 'r') ()) >>= \r -> print (r :: Maybe ())

  print (WriterT [(1, "a")], ExceptT [Left 'e', Right 1], MaybeT (Just (Just "s")), IdentityT [1])
  print (read "MaybeT [Just 1,Nothing]" < MaybeT [Just 2], read " ( WriterT (Just (1,'w')))" == WriterT (Just (1, 'w')))
  print (sum (ExceptT [Left (), Right 2, Right 3]), traverse (\x -> [x, -x]) (WriterT (Just (1, 'w'))))
  print (mzip (MaybeT [Just 1, Nothing]) (MaybeT [Just 'a', Just 'b']))
  where length' = Sum . length
