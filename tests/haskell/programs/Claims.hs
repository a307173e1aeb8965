module Claims where

data Tree a = Leaf | Node (Tree a) a (Tree a)

{-: height Leaf = 0
    height (Node l _ r) = 1 + max (height l) (height r) -}

{-: evaluated :: ListA b -> Int
    evaluated NilA = 0
    evaluated (ConsA _ (Thunk rest)) = 1 + evaluated rest
    evaluated _ = 1 -}

{-: cost <= height t + 1 -}
{-: ensures height out <= height t + 1 -}
insert :: Ord a => a -> Tree a -> Tree a
insert x Leaf = Node Leaf x Leaf
insert x t@(Node l y r)
  | x < y = Node (insert x l) y r
  | x > y = Node l y (insert x r)
  | otherwise = t

{-: cost <= constructors t -}
{-: ensures out >= 0 -}
size :: Tree a -> Int
size Leaf = 0
size (Node l _ r) = size l + 1 + size r

{-: cost <= 2 * size t + 1 -}
mirror :: Tree a -> Tree a
mirror Leaf = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

{-: requires n >= 0 -}
{-: cost <= n + 1 -}
{-: ensures length out == n -}
copies :: Int -> a -> [a]
copies n x = if n <= 0 then [] else x : copies (n - 1) x

{-: cost <= evaluated outD + 1 -}
{-: ensures sizeX 0 xsD <= sizeX' 0 outD -}
{-: ensures out == xs -}
copy :: [a] -> [a]
copy [] = []
copy (x : xs) = x : copy xs

{-: ensures length xs > 0 ==> length out == length xs - 1 -}
{-: cost <= 1 -}
rest :: [a] -> [a]
rest (_ : xs) = xs

{-: free -}
{-: cost <= log2 n + 2 -}
digits :: Int -> Int
digits n = go n where go m = if m <= 0 then 0 else 1 + go (m `div` 2)

{-: cost <= 2 * max 0 n + 3 -}
triangle n = sum [1 .. n]

{-: requires n >= 0 -}
{-: cost <= n + 2 -}
fibonacci :: Int -> Integer
fibonacci n = go n 0 1
  where go 0 a _ = a
        go k a b = go (k - 1) b (a + b)
