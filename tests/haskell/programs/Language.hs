{-# LANGUAGE BangPatterns, LambdaCase, MultiWayIf, NamedFieldPuns, RecordWildCards, TupleSections, StandaloneDeriving, ScopedTypeVariables, MultiParamTypeClasses, FlexibleInstances #-}
-- Each construct, with no list function of the Prelude, so that GHC counts every tick.
module Language where

import Data.Char (chr, ord)
import Data.Function (on)
import Data.Maybe (fromMaybe)
import Data.Ord (comparing)

infixr 5 :>, +++
infixl 6 |-|

data Stream a = a :> Stream a
data Colour = Red | Green | Blue deriving (Eq, Enum, Bounded, Show)
deriving instance Ord Colour
data Shape = Dot | Line { len :: !Int } | Box { len :: !Int, wide :: Int } deriving (Eq, Ord, Show)
data Account = Account { owner :: String, balance :: Int, history :: [Int] } deriving Show
data Rose a = Rose a [Rose a] deriving Show
data Even a = Stop | Even a (Odd a) deriving Show
data Odd a = Odd a (Even a) deriving Show
data Nest a = Flat a | Nest (Nest (a, a)) deriving Show
newtype Age = Age { years :: Int } deriving (Eq, Ord, Show)
newtype Down = Down Int deriving Show
type Table k v = [(k, v)]

class Sized a where
  size :: a -> Int
  isBig :: a -> Bool
  isBig x = size x > 2

instance Sized Shape where
  size Dot = 0
  size s = len s

instance Sized a => Sized [a] where
  size [] = 0
  size (x : xs) = size x + size xs
  isBig xs = size xs > 10

instance Eq Down where
  Down a == Down b = a == b

instance Ord Down where
  Down a <= Down b = b <= a

(+++) :: [a] -> [a] -> [a]
[] +++ ys = ys
(x : xs) +++ ys = x : xs +++ ys

a |-| b = abs (a - b)

each :: (a -> b) -> [a] -> [b]
each _ [] = []
each f (x : xs) = f x : each f xs

total :: Num a => [a] -> a
total = go 0 where
  go !sofar [] = sofar
  go !sofar (x : xs) = go (sofar + x) xs

arithmetic :: Int -> Int -> [Int]
arithmetic a b = [a - b - 1, - a * b + 2 ^ 3 ^ 2, a `div` b, a `mod` b, a `quot` b, a `rem` b, a |-| b * 2 - 1, 0x1F, gcd a b, signum a, max a b, lcm a b]

classify :: Int -> [Int] -> Int
classify 0 _ = 0
classify (-1) (x : _) = x
classify n xs
  | n > 10, (y : _) <- xs, let z = total xs + y, even z = z
  | n > 10, limit > 100 = limit
  where limit = total xs
classify n _ | (-2) == n = 2
classify _ [] = 1
classify n (_ : rest) = classify (n - 1) rest

greet :: String -> String
greet "" = "nobody\n"
greet "me" = "\"you\"\SOH\200\&1"
greet (c : cs) | 'a' <= c && c <= 'z' = chr (ord c - 32) : cs
greet name = name

overlap :: Bool -> Bool -> Int
overlap _ True = 1
overlap True True = 2
overlap _ _ = 3

overlapped n = overlap (total [n] > 0) False

lazily :: [Int] -> (Int, Int)
lazily xs = pair (split xs)
  where
    pair ~(a, b) = (1, a + b)
    split ys = (total ys, total ys)

naturals :: Int -> Stream Int
naturals n = n :> naturals (n + 1)

prefix :: Int -> Stream a -> [a]
prefix n ~(x :> rest) = if n <= 0 then [] else x : prefix (n - 1) rest

firstFew n = prefix n (naturals 5)

deposit :: Int -> Account -> Account
deposit n account@Account { history } = account { balance = balance account + n, history = n : history }

opened name = deposit 5 Account { owner = name, balance = 0, history = [] }

grow :: Shape -> Shape
grow s@Box {} = s { len = total [len s, 1], wide = total [wide s] }
grow s = s

sizes :: [Shape] -> (Int, Bool, Bool)
sizes shapes = (size shapes, isBig shapes, isBig (Line 3))

flatten :: Rose a -> [a]
flatten (Rose x children) = x : join (each flatten children)
  where
    join [] = []
    join (xs : rest) = xs +++ join rest

evens :: Even a -> [a]
evens Stop = []
evens (Even x rest) = x : odds rest

odds (Odd _ rest) = evens rest

leftmost :: Nest a -> a
leftmost (Flat x) = x
leftmost (Nest inner) = fst (leftmost inner)

add :: Ord a => a -> [a] -> [a]
add x [] = [x]
add x ys@(y : rest) = case compare x y of { LT -> x : ys; EQ -> ys; GT -> y : add x rest }

addAll :: Int -> ([Int], [Colour], [(Int, Char)], [Shape], [[Int]])
addAll n = (add n [1, 5], add Green [Red, Blue], add (n, 'b') [(n, 'a'), (n, 'c')], add (Line n) [Dot, Box 1 1], add [n, 1] [[n], [9]])

reversed a b = (Down a < Down b, Down a /= Down b, case max (Down a) (Down b) of Down c -> c)

search :: Eq k => k -> Table k v -> Either k v
search key [] = Left key
search key ((k, v) : rest) | key == k = Right v | otherwise = search key rest

older :: Int -> Int
older n = case Age (total [n]) of Age _ -> years (Age (total [n, 1]))

pipeline :: [Int] -> [Int]
pipeline = each (subtract 1 . (`div` 2) . (10 -)) . each (+ offset) . (+++ [0]) where offset = 3

shared :: [Int] -> [Int]
shared xs = each (total xs |-|) xs

combinators n = (uncurry (|-|) (n, 2), curry fst n 'x', flip (-) n $! total [n], ((==) `on` even) n 4, comparing negate n 0, fromMaybe n Nothing)

sign :: Int -> Ordering
sign = \case { 0 -> EQ; n -> if | n < 0 -> LT | otherwise -> GT }

collatz :: Integer -> Integer
collatz 1 = 0
collatz n = 1 + collatz (if even n then n `div` 2 else 3 * n + 1)

euclid :: Int -> Int -> Int
euclid a b = if b == 0 then a else euclid b (a `mod` b)

between :: Int -> Int -> [Int]
between low high | low > high = [] | otherwise = low : between (low + 1) high

isEven, isOdd :: Int -> Bool
isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)

twice :: forall a. [a] -> ([a], [Bool])
twice xs = (double xs, double [True] +++ none)
  where
    double :: [b] -> [b]
    double ys = ys +++ ys +++ none
    none = []

second :: [a] -> a
second (_ : x : _) = x

careful :: Int -> (Int, Int)
careful n = (n, if n > 0 then n else error ("not positive: " ++ show n))

strictly n = let !(a, _) = careful n in total [a]

(low, high) = (1, 9)

closed Account { balance = 0, .. } = Account { balance = low, .. }
closed account = deposit high account

labelled n = each (total [n], , 'x') [succ Red, maxBound, toEnum n]
