(* Nothing of its own: the functions are named on the command line. *)
From mathcomp Require Import ssreflect ssrbool ssrnat eqtype seq path.
