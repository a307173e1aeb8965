-- A persistent queue of two lists. When the back outgrows the front, it is reversed onto the end of the
-- front, lazily, so the work is done at most once however many versions share it.
-- `demandgen infer --write --operations empty,push,pop` wrote the claims.
module LazyQueue (Queue, empty, push, pop) where

data Queue a = Queue Int [a] Int [a]

balance :: Int -> [a] -> Int -> [a] -> Queue a
balance nf front nb back
  | nb <= nf  = Queue nf front nb back
  | otherwise = Queue (nf + nb) (front ++ reverse back) 0 []

{-: invariant :: Queue a -> Bool
    invariant (Queue n xs n2 ys) = n == length xs && n2 == length ys && length ys <= length xs -}
{-: potential :: Queue a -> QueueA b -> Int
    potential (Queue _ _ _ ys) (QueueA _ xsD _ _) = 2 * max 0 (sizeX 0 xsD - length ys) -}
{-: amortized <= 0 -}
empty :: Queue a
empty = Queue 0 [] 0 []

{-: amortized <= 4 -}
push :: Queue a -> a -> Queue a
push (Queue nf front nb back) x = balance nf front (nb + 1) (x : back)

{-: amortized <= 4 -}
pop :: Queue a -> Maybe (a, Queue a)
pop (Queue _ [] _ _)               = Nothing
pop (Queue nf (x : front) nb back) = Just (x, balance (nf - 1) front nb back)
