-- The part of Haskell's libraries that demandgen knows. exports.txt says which module has each name.
-- A signature without equations is a primitive. A free function or a method is written out where it
-- is used, so it must not be recursive.

infixr 9 .
infixl 9 !!
infixr 8 ^
infixl 7 *, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 6 <>
infixr 5 `Cons`, ++
infix 5 \\
infix 4 ==, /=, <, <=, >, >=, `elem`, `notElem`
infixl 4 <$>, <$
infixr 3 &&
infixr 2 ||
infixr 1 ==>
infixl 1 &, <&>
infixr 0 $, $!, `seq`
infixl 0 `on`

data Int
data Char
data Bool = False | True deriving (Eq, Ord, Enum, Bounded)
data Unit = Unit deriving (Eq, Ord)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Enum, Bounded)
data Maybe a = Nothing | Just a deriving (Eq, Ord)
data Either a b = Left a | Right b deriving (Eq, Ord)
data List a = Nil | Cons a (List a) deriving (Eq, Ord)
data Pair a b = Pair a b deriving (Eq, Ord)
data Tuple3 a b c = Tuple3 a b c deriving (Eq, Ord)
data Tuple4 a b c d = Tuple4 a b c d deriving (Eq, Ord)
data Tuple5 a b c d e = Tuple5 a b c d e deriving (Eq, Ord)
data Tuple6 a b c d e f = Tuple6 a b c d e f
data Tuple7 a b c d e f g = Tuple7 a b c d e f g
data T a = Thunk a | Undefined

newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord)
newtype All = All { getAll :: Bool } deriving (Eq, Ord)
newtype Down a = Down { getDown :: a } deriving (Eq)

type Integer = Int
type String = [Char]

error :: String -> a
undefined :: a
seq :: a -> b -> b
not :: Bool -> Bool
(&&), (||) :: Bool -> Bool -> Bool
(+), (-), (*), (^), div, mod, quot, rem, gcd, minInt, maxInt :: Int -> Int -> Int
negate, abs, signum :: Int -> Int
even, odd :: Int -> Bool
equalInt, atMostInt, belowInt :: Int -> Int -> Bool
compareInt :: Int -> Int -> Ordering
equalChar, atMostChar, belowChar :: Char -> Char -> Bool
ord :: Char -> Int
chr :: Int -> Char
equalGiven, atMostGiven :: a -> a -> Bool

-- For claims.
sizeX :: Int -> T (ListA b) -> Int
sizeX' :: Int -> ListA b -> Int
spine, constructors, depth :: a -> Int
log2 :: Int -> Int
potential :: a -> b -> Int
invariant :: a -> Bool

{-: free -}
(==>) :: Bool -> Bool -> Bool
a ==> b = not a || b

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  min, max :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }
  min x y = if x <= y then x else y
  max x y = if x <= y then y else x

instance Eq Int where
  (==) = equalInt

instance Ord Int where
  compare = compareInt
  (<) = belowInt
  (<=) = atMostInt
  x > y = belowInt y x
  x >= y = atMostInt y x
  min = minInt
  max = maxInt

instance Eq Char where
  (==) = equalChar

instance Ord Char where
  (<) = belowChar
  (<=) = atMostChar
  x > y = belowChar y x
  x >= y = atMostChar y x

-- These two are for a type that stays a variable.
instance Eq a where
  (==) = equalGiven

instance Ord a where
  compare x y = if atMostGiven x y then (if atMostGiven y x then EQ else LT) else GT
  x < y = not (atMostGiven y x)
  (<=) = atMostGiven
  x > y = not (atMostGiven x y)
  x >= y = atMostGiven y x

class Enum a where
  fromEnum :: a -> Int
  toEnum :: Int -> a
  succ, pred :: a -> a
  enumFrom :: a -> [a]
  enumFromTo, enumFromThen :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFromTo x y = map toEnum (upTo (fromEnum x) (fromEnum y))
  enumFromThenTo x y z = map toEnum (enumFromThenTo (fromEnum x) (fromEnum y) (fromEnum z))

class Bounded a where
  minBound, maxBound :: a

instance Bounded Int where
  minBound = -9223372036854775808
  maxBound = 9223372036854775807

instance Enum Int where
  fromEnum n = n
  toEnum n = n
  enumFrom = upFrom 1
  enumFromTo = upTo
  enumFromThen x y = upFrom (y - x) x
  enumFromThenTo x y = stepTo (y - x) x

instance Enum Char where
  fromEnum = ord
  toEnum = chr

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ whole = fmap (const x) whole

instance Functor List where
  fmap = map

instance Functor Maybe where
  fmap f m = case m of { Nothing -> Nothing; Just x -> Just (f x) }

instance Functor (Either e) where
  fmap f e = case e of { Left x -> Left x; Right y -> Right (f y) }

instance Functor (Pair c) where
  fmap f (x, y) = (x, f y)

{-: free -}
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> whole = fmap f whole

{-: free -}
(<&>) :: Functor f => f a -> (a -> b) -> f b
whole <&> f = fmap f whole

class Semigroup a where
  (<>) :: a -> a -> a

class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat xs = fold xs

instance Semigroup [a] where
  (<>) = (++)

instance Monoid [a] where
  mempty = []

instance Semigroup Ordering where
  (<>) = thenCompare

instance Monoid Ordering where
  mempty = EQ

instance Semigroup () where
  _ <> _ = ()

instance Monoid () where
  mempty = ()

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> m = m
  m <> Nothing = m
  Just x <> Just y = Just (x <> y)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (x, y) <> (x', y') = (x <> x', y <> y')

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance Semigroup (Sum Int) where
  Sum x <> Sum y = Sum (x + y)

instance Monoid (Sum Int) where
  mempty = Sum 0

instance Semigroup (Product Int) where
  Product x <> Product y = Product (x * y)

instance Monoid (Product Int) where
  mempty = Product 1

instance Semigroup Any where
  Any x <> Any y = Any (x || y)

instance Monoid Any where
  mempty = Any False

instance Semigroup All where
  All x <> All y = All (x && y)

instance Monoid All where
  mempty = All True

{-: free -}
foldMap :: Monoid m => (a -> m) -> [a] -> m
foldMap f xs = foldr (\x rest -> mappend (f x) rest) mempty xs

{-: free -}
fold :: Monoid m => [m] -> m
fold xs = foldr mappend mempty xs

{-: free -}
toList :: [a] -> [a]
toList xs = xs

upFrom, upTo :: Int -> Int -> [Int]
upFrom step n = step `seq` n `seq` n : upFrom step (n + step)
upTo low high = if low > high then [] else low : upTo (low + 1) high

stepTo :: Int -> Int -> Int -> [Int]
stepTo step n end = if (if step < 0 then n < end else n > end) then [] else n : stepTo step (n + step) end

{-: free -}
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare first rest = case first of { EQ -> rest; LT -> LT; GT -> GT }

{-: free -}
string :: String -> String
string s = s

{-: free -}
otherwise :: Bool
otherwise = True

{-: free -}
id :: a -> a
id x = x

{-: free -}
const :: a -> b -> a
const x _ = x

{-: free -}
(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

{-: free -}
($) :: (a -> b) -> a -> b
f $ x = f x

{-: free -}
(&) :: a -> (a -> b) -> b
x & f = f x

{-: free -}
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

{-: free -}
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

{-: free -}
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on join f x y = join (f x) (f y)

{-: free -}
comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing f x y = compare (f x) (f y)

fst :: (a, b) -> a
snd :: (a, b) -> b

{-: free -}
swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

{-: free -}
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

{-: free -}
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f p = f (fst p) (snd p)

{-: free -}
maybe :: b -> (a -> b) -> Maybe a -> b
maybe none some m = case m of { Nothing -> none; Just x -> some x }

{-: free -}
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f g e = case e of { Left x -> f x; Right y -> g y }

{-: free -}
fromMaybe :: a -> Maybe a -> a
fromMaybe none m = case m of { Nothing -> none; Just x -> x }

{-: free -}
fromJust :: Maybe a -> a
fromJust (Just x) = x

{-: free -}
isJust :: Maybe a -> Bool
isJust m = case m of { Nothing -> False; Just _ -> True }

{-: free -}
isNothing :: Maybe a -> Bool
isNothing m = not (isJust m)

{-: free -}
subtract :: Int -> Int -> Int
subtract x y = y - x

{-: free -}
divMod :: Int -> Int -> (Int, Int)
divMod x y = y `seq` x `seq` (div x y, mod x y)

{-: free -}
quotRem :: Int -> Int -> (Int, Int)
quotRem x y = y `seq` x `seq` (quot x y, rem x y)

{-: free -}
lcm :: Int -> Int -> Int
lcm x y = if y == 0 || x == 0 then 0 else abs (quot x (gcd x y) * y)

{-: free -}
fromIntegral :: Int -> Int
fromIntegral n = n

{-: free -}
fromInteger :: Int -> Int
fromInteger n = n

{-: free -}
toInteger :: Int -> Int
toInteger n = n

{-: free -}
isDigit :: Char -> Bool
isDigit c = '0' <= c && c <= '9'

{-: free -}
isSpace :: Char -> Bool
isSpace c = c == ' ' || '\t' <= c && c <= '\r' || c == '\160'

{-: free -}
isUpper, isLower, isAlpha, isAlphaNum :: Char -> Bool
isUpper c = 'A' <= c && c <= 'Z' || '\192' <= c && c <= '\222' && c /= '\215'
isLower c = 'a' <= c && c <= 'z' || c == '\181' || '\223' <= c && c /= '\247'
isAlpha c = isUpper c || isLower c || c == '\170' || c == '\186'
isAlphaNum c = isAlpha c || isDigit c || c == '\178' || c == '\179' || c == '\185' || '\188' <= c && c <= '\190'

{-: free -}
toUpper, toLower :: Char -> Char
toUpper c | c == '\181' || c == '\255' = error "its capital is above 255"
          | otherwise = if isLower c && c /= '\223' then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c

{-: free -}
digitToInt :: Char -> Int
digitToInt c | isDigit c = ord c - 48
             | 'a' <= c && c <= 'f' = ord c - 87
             | 'A' <= c && c <= 'F' = ord c - 55

{-: free -}
intToDigit :: Int -> Char
intToDigit n | 0 <= n && n < 16 = chr (if n < 10 then n + 48 else n + 87)

head, last :: [a] -> a
head (x : _) = x
last (x : xs) = case xs of { [] -> x; _ -> last xs }

tail, init :: [a] -> [a]
tail (_ : xs) = xs
init (x : xs) = case xs of { [] -> []; _ -> x : init xs }

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

null :: [a] -> Bool
null [] = True
null _ = False

length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

(!!) :: [a] -> Int -> a
_ !! n | n < 0 = error "negative index"
(x : xs) !! n = if n == 0 then x else xs !! (n - 1)

{-: free -}
reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs
takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p xs@(x : rest) = if p x then dropWhile p rest else xs

span, partition :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p xs@(x : rest) = if p x then let (yes, no) = span p rest in (x : yes, no) else ([], xs)
partition _ [] = ([], [])
partition p (x : xs) = let (yes, no) = partition p xs in if p x then (x : yes, no) else (yes, x : no)

{-: free -}
break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (not . p) xs

take, drop :: Int -> [a] -> [a]
take n _ | n <= 0 = []
take _ [] = []
take n (x : xs) = x : take (n - 1) xs
drop n xs | n <= 0 = xs
drop _ [] = []
drop n (_ : xs) = drop (n - 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs | n <= 0 = ([], xs)
splitAt _ [] = ([], [])
splitAt n (x : xs) = let (first, rest) = splitAt (n - 1) xs in (x : first, rest)

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl, foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs
foldl' _ !z [] = z
foldl' f !z (x : xs) = foldl' f (f z x) xs

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = case xs of { [] -> x; _ -> f x (foldr1 f xs) }

{-: free -}
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

{-: free -}
maximum :: Ord a => [a] -> a
maximum xs = foldl1 max xs

{-: free -}
minimum :: Ord a => [a] -> a
minimum xs = foldl1 min xs

{-: free -}
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order xs = foldl1 (\x y -> case order x y of { GT -> x; _ -> y }) xs

{-: free -}
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order xs = foldl1 (\x y -> case order x y of { GT -> y; _ -> x }) xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of { [] -> []; x : rest -> scanl f (f z x) rest }

{-: free -}
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 f xs = case xs of { [] -> []; x : rest -> scanl f x rest }

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = let rest = scanr f z xs in f x (case rest of { y : _ -> y; [] -> z }) : rest

mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (next, y) = f s x; (end, ys) = mapAccumL f next xs } in (end, y : ys)

sum, product :: [Int] -> Int
sum [] = 0
sum (x : xs) = x + sum xs
product [] = 1
product (x : xs) = x * product xs

and, or :: [Bool] -> Bool
and [] = True
and (x : xs) = x && and xs
or [] = False
or (x : xs) = x || or xs

any, all :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any p (x : xs) = p x || any p xs
all _ [] = True
all p (x : xs) = p x && all p xs

concat :: [[a]] -> [a]
concat [] = []
concat (xs : rest) = xs ++ concat rest

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

elem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem y (x : xs) = y == x || elem y xs

{-: free -}
notElem :: Eq a => a -> [a] -> Bool
notElem y xs = not (elem y xs)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs
zip3 _ _ _ = []

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

repeat :: a -> [a]
repeat x = x : repeat x

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

cycle :: [a] -> [a]
cycle xs@(_ : _) = xs ++ cycle xs

until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x = if p x then x else until p f (f x)

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of { Nothing -> []; Just (x, next) -> x : unfoldr f next }

insert :: Ord a => a -> [a] -> [a]
insert y [] = [y]
insert y xs@(x : rest) = if y > x then x : insert y rest else y : xs

sort :: Ord a => [a] -> [a]
sort [] = []
sort (x : xs) = insert x (sort xs)

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ y [] = [y]
insertBy order y xs@(x : rest) = case order y x of { GT -> x : insertBy order y rest; _ -> y : xs }

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy _ [] = []
sortBy order (x : xs) = insertBy order x (sortBy order xs)

{-: free -}
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn f xs = map snd (sortBy (comparing fst) (map (\x -> let key = f x in key `seq` (key, x)) xs))

delete :: Eq a => a -> [a] -> [a]
delete _ [] = []
delete y (x : xs) = if y == x then xs else x : delete y xs

{-: free -}
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = foldl (flip delete) xs ys

nub :: Eq a => [a] -> [a]
nub [] = []
nub (x : xs) = x : filter (\y -> not (x == y)) (nub xs)

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = let (alike, rest) = span (same x) xs in (x : alike) : groupBy same rest

{-: free -}
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

tails, inits :: [a] -> [[a]]
tails xs = xs : case xs of { [] -> []; _ : rest -> tails rest }
inits xs = [] : case xs of { [] -> []; x : rest -> map (x :) (inits rest) }

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse between (x : xs) = x : case xs of { [] -> []; _ -> between : intersperse between xs }

{-: free -}
intercalate :: [a] -> [[a]] -> [a]
intercalate between parts = concat (intersperse between parts)

{-: free -}
unwords :: [String] -> String
unwords parts = intercalate " " parts

unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

words, lines :: String -> [String]
words s = case dropWhile isSpace s of { [] -> []; start -> let (word, rest) = break isSpace start in word : words rest }
lines [] = []
lines s = let (line, rest) = break (== '\n') s in line : case rest of { [] -> []; _ : more -> lines more }

catMaybes :: [Maybe a] -> [a]
catMaybes [] = []
catMaybes (m : rest) = case m of { Nothing -> catMaybes rest; Just x -> x : catMaybes rest }

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ [] = []
mapMaybe f (x : xs) = case f x of { Nothing -> mapMaybe f xs; Just y -> y : mapMaybe f xs }

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : [y | y : _ <- rows]) : transpose (xs : [ys | _ : ys <- rows])

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex _ [] = Nothing
findIndex p (x : xs) = if p x then Just 0 else case findIndex p xs of { Nothing -> Nothing; Just n -> Just (n + 1) }

{-: free -}
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex y xs = findIndex (y ==) xs

{-: free -}
union, intersect :: Eq a => [a] -> [a] -> [a]
union xs ys = xs ++ (nub ys \\ xs)
intersect xs ys = case (xs, ys) of { ([], _) -> []; (_, []) -> []; _ -> filter (`elem` ys) xs }

{-: free -}
isSuffixOf, isInfixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf xs ys = isPrefixOf (reverse xs) (reverse ys)
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _ [] = []
nubBy same (x : xs) = x : nubBy same (filter (\y -> not (same x y)) xs)

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same y (x : xs) = if same y x then xs else x : deleteBy same y xs

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd p (x : xs) = let rest = dropWhileEnd p xs in if p x && null rest then [] else x : rest

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

{-: free -}
foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x : xs) = foldl' f x xs

{-: free -}
genericLength :: [a] -> Int
genericLength xs = length xs

lefts :: [Either a b] -> [a]
lefts [] = []
lefts (e : rest) = case e of { Left x -> x : lefts rest; Right _ -> lefts rest }

rights :: [Either a b] -> [b]
rights [] = []
rights (e : rest) = case e of { Left _ -> rights rest; Right y -> y : rights rest }

{-: free -}
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = foldr (\e ~(xs, ys) -> case e of { Left x -> (x : xs, ys); Right y -> (xs, y : ys) }) ([], []) es

{-: free -}
isLeft, isRight :: Either a b -> Bool
isLeft e = case e of { Left _ -> True; Right _ -> False }
isRight e = not (isLeft e)

{-: free -}
isLetter :: Char -> Bool
isLetter = isAlpha

{-: free -}
bool :: a -> a -> Bool -> a
bool no yes test = if test then yes else no

{-: free -}
asTypeOf :: a -> a -> a
asTypeOf x _ = x

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = let rest = scanr1 f xs in f x (case rest of { y : _ -> y; [] -> x }) : rest

mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ s [] = (s, [])
mapAccumR f s (x : xs) = let { (next, ys) = mapAccumR f s xs; (end, y) = f next x } in (end, y : ys)

{-: free -}
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = indicesFrom p 0 xs

indicesFrom :: (a -> Bool) -> Int -> [a] -> [Int]
indicesFrom _ _ [] = []
indicesFrom p n (x : xs) = let rest = indicesFrom p (n + 1) xs in if p x then n : rest else rest

{-: free -}
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices y xs = findIndices (y ==) xs

{-: free -}
subsequences :: [a] -> [[a]]
subsequences xs = [] : selections xs

selections :: [a] -> [[a]]
selections [] = []
selections (x : xs) = [x] : foldr (\ys rest -> ys : (x : ys) : rest) [] (selections xs)
