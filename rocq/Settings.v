(** The flags that generated files rely on. A file of the user's can change them with [Global] for
    every file that requires it, so this one is imported after such files. *)

Export Unset Implicit Arguments.
Export Unset Contextual Implicit.
Export Unset Asymmetric Patterns.
Export Unset Uniform Inductive Parameters.
Export Unset Primitive Projections.
Export Unset Universe Polymorphism.
Export Unset Mangle Names.
Export Unset Program Mode.
Export Set Elimination Schemes.
Export Set Default Goal Selector "1".
Export Set Default Proof Mode "Classic".
