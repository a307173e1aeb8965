(** The flags that generated files rely on. A file of the user's can change them with [Global] for
    every file that requires it, so this one is imported after such files. *)

#[export] Unset Implicit Arguments.
#[export] Unset Contextual Implicit.
#[export] Unset Asymmetric Patterns.
#[export] Unset Uniform Inductive Parameters.
#[export] Unset Primitive Projections.
#[export] Unset Universe Polymorphism.
#[export] Unset Mangle Names.
#[export] Unset Program Mode.
#[export] Set Elimination Schemes.
#[export] Set Bullet Behavior "Strict Subproofs".
#[export] Set Default Goal Selector "1".
#[export] Set Default Proof Mode "Classic".
