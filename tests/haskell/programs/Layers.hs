-- Data types over a type constructor, with classes that have one instance and several.
module Layers where

class Stack s where
  none :: s a
  push :: a -> s a -> s a
  pop :: s a -> Maybe (a, s a)

data Chain a = End | Link a (Chain a) deriving Show

instance Stack Chain where
  none = End
  push x s = Link x s
  pop End = Nothing
  pop (Link x s) = Just (x, s)

class Bag b where
  single :: a -> b a
  absorb :: b a -> b a -> b a

data Tree s a = Tree a (s (Tree s a))

instance Stack s => Bag (Tree s) where
  single x = Tree x none
  absorb (Tree x children) other = Tree x (push other children)

second :: Stack s => Tree s a -> Maybe a
second (Tree _ children) = case pop children of
  Just (Tree x _, _) -> Just x
  Nothing -> Nothing

latest :: Int -> Int -> Maybe Int
latest a b = second (absorb (absorb (single 0 :: Tree Chain Int) (single a)) (single b))

data Tagged f a = Tagged { tag :: Int, inside :: f a }

{-: cost <= 1 -}
retag :: Tagged Maybe a -> Tagged Maybe a
retag t = t { tag = tag t + 1 }

bump :: Tagged f a -> Tagged f a
bump (Tagged n x) = Tagged (n + 1) x

both :: Int -> (Int, Maybe Int, [Int])
both n = (tag a + tag b, inside a, inside b)
  where a = retag (bump (Tagged n (Just n)))
        b = bump (Tagged n [n])
