-- The primes, sifted out of an infinite list. Only as much of it is built as is asked for.
module Sieve where

{-: cost <= sizeX' 1 outD -}
from :: Int -> [Int]
from n = n : from (n + 1)

{-: cost <= length xs + 1 -}
{-: ensures length out <= length xs -}
strike :: Int -> [Int] -> [Int]
strike _ [] = []
strike p (x : xs)
  | x `mod` p == 0 = strike p xs
  | otherwise      = x : strike p xs

-- On a finite list, each prime that is asked for costs at most one pass.
{-: cost <= sizeX' 1 outD * (length xs + 1) -}
sieve :: [Int] -> [Int]
sieve []       = []
sieve (p : xs) = p : sieve (strike p xs)

primes :: Int -> [Int]
primes n = take n (sieve (from 2))
