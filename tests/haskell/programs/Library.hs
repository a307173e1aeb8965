module Library (module Library, module Data.Char, module Data.Either, module Data.Bool, module Data.Functor, module Data.List, module Data.Maybe, module Data.Ord, module Data.Tuple) where

import Data.Bool
import Data.Char
import Data.Either
import Data.Functor
import Data.List
import Data.Maybe
import Data.Ord
import Data.Tuple

same :: a -> a
same x = x

triples :: Int -> [(Int, Int, Int)]
triples n = [(a, b, c) | c <- [1 .. n], let square = c * c, b <- [1 .. c], a <- [1 .. b], a * a + b * b == square]

present :: [Maybe a] -> [a]
present xs = [x | Just x <- xs]

latin :: String
latin = ['\0' .. '\255']
