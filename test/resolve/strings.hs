-- With `OverloadedStrings` a literal is a `fromString`, in expressions and in patterns.
-- RUN: hrc run %s | FileCheck %s --match-full-lines
-- CHECK: (Name "ADA",[True,False])
{-# LANGUAGE OverloadedStrings #-}
import Data.Char (toUpper)
import Data.String (IsString (..))

newtype Name = Name String deriving (Eq, Show)
instance IsString Name where fromString = Name . map toUpper

isAda :: Name -> Bool
isAda "Ada" = True
isAda _ = False

main = print ("ada" :: Name, map isAda ["aDA", "Bob"])
