From Coq Require Import Arith.
Definition key := nat.
Definition below (a b : key) := a <? b.
