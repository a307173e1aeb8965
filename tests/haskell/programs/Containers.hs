{-# LANGUAGE DeriveFunctor, DeriveFoldable #-}
-- The library's functions at instances of `Foldable`, `Functor`, `Monoid` and `Num`.
module Containers (module Containers, module Data.Foldable, module Data.List, module Data.Monoid) where

import Data.Foldable
import Data.List (genericLength)
import Data.Monoid

data Rose a = Rose Bool a [Rose a] (Maybe a) deriving (Show, Functor, Foldable)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving Show

instance Foldable Tree where
  foldMap _ Leaf = mempty
  foldMap f (Node l x r) = foldMap f l <> f x <> foldMap f r

data Clock = Clock Int deriving (Eq, Show)

instance Num Clock where
  Clock a + Clock b = Clock ((a + b) `mod` 12)
  Clock a * Clock b = Clock (a * b `mod` 12)
  negate (Clock a) = Clock (12 - a)
  fromInteger = Clock . fromInteger

same :: a -> a
same x = x

rose :: Rose Int
rose = Rose True 3 [Rose False 1 [] (Just 4), Rose True 5 [] Nothing] (Just 2)

tree :: Tree Int
tree = Node (Node Leaf 2 Leaf) 7 (Node Leaf 4 Leaf)

hour :: Clock -> String
hour 0 = "noon"
hour (-1) = "eleven"
hour _ = "other"

{-: cost <= length xs + 2 -}
size xs = length xs

{-: cost <= length xs + 2 -}
total :: [Int] -> Int
total xs = sum xs

between a b = [a .. b]

larger :: Rose Int -> [Int]
larger = toList . fmap (+ 1)

weight :: Tree Int -> Int
weight t = sum t + length t
