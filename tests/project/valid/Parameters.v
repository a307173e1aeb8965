(* A type and its comparison as [Parameter]s. *)
Parameter key : Type.
Parameter ltb : key -> key -> bool.
Axiom ltb_irreflexive : forall k, ltb k k = false.

Inductive tree (V : Type) := Leaf | Node (l : tree V) (k : key) (v : V) (r : tree V).
Arguments Leaf {V}.
Arguments Node {V}.

(*@ cost <= depth t *)
Fixpoint find {V} (x : key) (t : tree V) : option V :=
  match t with
  | Leaf => None
  | Node l k v r => if ltb x k then find x l else if ltb k x then find x r else Some v
  end.

Section Values.
  Variable V : Type.
  Variable default : V.

  (*@ cost <= depth t + 1 *)
  Definition get (x : key) (t : tree V) : V := match find x t with Some v => v | None => default end.
End Values.

Definition count (x : key) (t : tree nat) := get nat 0 x t.
