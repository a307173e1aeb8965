-- If a program has an instance of `Num` or `Foldable`, these take the place of the definitions of Base.hs
-- that have the same names, which are `Plain.name` here. At numbers and lists they come to the same.

infixr 8 ^
infixl 7 *
infixl 6 +, -
infix 4 `elem`, `notElem`

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Int -> a
  (^) :: a -> Int -> a
  sumOfList, productOfList :: [a] -> a
  x - y = x + negate y
  negate x = fromInteger 0 - x
  x ^ n | n > 0 = raise x n
        | n == 0 = fromInteger 1
  sumOfList xs = Plain.foldl (+) (fromInteger 0) xs
  productOfList xs = Plain.foldl (*) (fromInteger 1) xs

raise :: Num a => a -> Int -> a
raise x n | even n = raise (x * x) (quot n 2)
          | n == 1 = x
          | otherwise = raiseOnto (x * x) (quot n 2) x

raiseOnto :: Num a => a -> Int -> a -> a
raiseOnto x n done | even n = raiseOnto (x * x) (quot n 2) done
                   | n == 1 = x * done
                   | otherwise = raiseOnto (x * x) (quot n 2) (x * done)

instance Num Int where
  (+) = (Plain.+)
  (-) = (Plain.-)
  (*) = (Plain.*)
  (^) = (Plain.^)
  negate = Plain.negate
  abs = Plain.abs
  signum = Plain.signum
  fromInteger n = n
  sumOfList = Plain.sum
  productOfList = Plain.product

{-: free -}
subtract :: Num a => a -> a -> a
subtract x y = y - x

{-: free -}
fromIntegral :: Num a => Int -> a
fromIntegral n = fromInteger n

genericLength :: Num n => [a] -> n
genericLength [] = fromInteger 0
genericLength (_ : xs) = fromInteger 1 + genericLength xs

class Foldable t where
  foldMap :: Monoid m => (a -> m) -> t a -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  fold :: Monoid m => t m -> m
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  foldMap f t = foldr (\x rest -> mappend (f x) rest) mempty t
  foldr f z t = Plain.foldr f z (foldMap (: []) t)
  fold t = foldMap id t
  foldl f z t = Plain.foldl f z (toList t)
  foldl' f z t = Plain.foldl' f z (toList t)
  foldr1 f t = Plain.foldr1 f (toList t)
  foldl1 f t = Plain.foldl1 f (toList t)
  toList t = foldr (:) [] t
  null t = foldr (\_ _ -> False) True t
  length t = Plain.length (toList t)
  elem y t = Plain.elem y (toList t)
  maximum t = Plain.maximum (toList t)
  minimum t = Plain.minimum (toList t)
  sum t = sumOfList (toList t)
  product t = productOfList (toList t)

instance Foldable List where
  foldr = Plain.foldr
  toList xs = xs
  null = Plain.null

instance Foldable Maybe where
  foldr f z m = case m of { Nothing -> z; Just x -> f x z }

{-: free -}
and, or :: Foldable t => t Bool -> Bool
and t = Plain.and (toList t)
or t = Plain.or (toList t)

{-: free -}
any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any p t = Plain.any p (toList t)
all p t = Plain.all p (toList t)

{-: free -}
concat :: Foldable t => t [a] -> [a]
concat t = Plain.concat (toList t)

{-: free -}
concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = Plain.concatMap f (toList t)

{-: free -}
notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem y t = not (elem y t)

{-: free -}
find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p t = Plain.find p (toList t)

{-: free -}
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order t = Plain.maximumBy order (toList t)
minimumBy order t = Plain.minimumBy order (toList t)
