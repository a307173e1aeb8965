-- Haskell 2010 that would mean something else under one of GHC's extensions.
module Compact where

evens xs = [x|x<-xs,even x]
constants xs = ['.'|_<-xs]++[c|c<-"[a|b, c"]
either' a b = [a||b]
aligned xs = [y|x<-xs, let y = z + 1
                           z = x * 2]
composed xs = (length.filter odd.map (negate.abs)) xs
sectioned n = (.succ) negate n + (negate.) succ n
applied xs = reverse $tail $xs
a ## b = a * b
a # b = a - b
a ? b = a + b
a % b = a `mod` b
operators a b = [(##) a b, (#) a b, a #b, a ?b, a %1, (a#) b, a##b, a#b]
escapes s = '\ESC':'[':'\\':'$':'\'':'"':s++['\\','x']
unescape ('\\':'\'':s) = s
unescape s = s
pattern rec = rec + mdo where mdo = 1
negatives n | (-1) == n = [-1,-2] | otherwise = [n-1]
