{-# LANGUAGE DeriveFunctor, DeriveFoldable #-}
-- Instances of Haskell's own classes. No call takes a step of a library function, so GHC counts every tick.
module Instances (module Instances, module Data.Foldable) where

import Data.Foldable

data Peano = Zero | Next Peano deriving (Eq, Ord, Show)

instance Num Peano where
  Zero + n = n
  Next m + n = Next (m + n)
  Zero * _ = Zero
  Next m * n = n + m * n
  Next m - Next n = m - n
  m - _ = m
  abs n = n
  signum n = min n 1
  fromInteger n = if n <= 0 then Zero else Next (fromInteger (n - 1))

factorial :: (Eq a, Num a) => a -> a
factorial 0 = 1
factorial n = n * factorial (n - 1)

isLarge :: Peano -> Bool
isLarge n = factorial n > 2

double x = go x x where go a b = a + b

data Join a = None | One a | Both (Join a) (Join a) deriving Show

instance Semigroup (Join a) where
  None <> b = b
  a <> b = Both a b

instance Monoid (Join a) where
  mempty = None

instance Functor Join where
  fmap _ None = None
  fmap f (One x) = One (f x)
  fmap f (Both a b) = Both (fmap f a) (fmap f b)

instance Foldable Join where
  foldr _ z None = z
  foldr f z (One x) = f x z
  foldr f z (Both a b) = foldr f (foldr f z b) a

upTo :: Int -> Join Int
upTo n | n <= 0 = mempty
       | otherwise = upTo (n - 1) `mappend` One n

squares :: Int -> Join Int
squares n = (\x -> x * x) <$> upTo n

elements :: Join a -> [a]
elements = toList

twice :: Join a -> Join a
twice = foldMap (\x -> One x <> One x)

isEmpty :: Join a -> Bool
isEmpty = null

blank :: Join a -> Maybe (Join Char)
blank j = ('x' <$ j) <$ Just ()
