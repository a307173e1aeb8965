(** Binary numbers and characters are their own approximations. *)

From DemandGen Require Import Data Flat.
From DemandGen Require BinaryDecision.
From DemandGen Require Export Literals BinaryLaws.

#[global] Instance LessDefined_positive : LessDefined positive := Flat.order positive.
#[global] Instance Exact_positive : Exact positive positive := Flat.itself positive.
#[global] Instance Least_positive : Least positive positive := Flat.itself positive.
#[global] Instance Lub_positive : Lub positive := Flat.first positive.
#[global] Instance Spine_positive : Spine positive := Flat.one positive.
#[global] Instance Lawful_positive : Lawful positive := Flat.lawful _.
#[global] Instance Approximation_positive : Approximation positive positive := Flat.approximation _.

#[global] Instance LessDefined_N : LessDefined N := Flat.order N.
#[global] Instance Exact_N : Exact N N := Flat.itself N.
#[global] Instance Least_N : Least N N := Flat.itself N.
#[global] Instance Lub_N : Lub N := Flat.first N.
#[global] Instance Spine_N : Spine N := Flat.one N.
#[global] Instance Lawful_N : Lawful N := Flat.lawful _.
#[global] Instance Approximation_N : Approximation N N := Flat.approximation _.

#[global] Instance LessDefined_Z : LessDefined Z := Flat.order Z.
#[global] Instance Exact_Z : Exact Z Z := Flat.itself Z.
#[global] Instance Least_Z : Least Z Z := Flat.itself Z.
#[global] Instance Lub_Z : Lub Z := Flat.first Z.
#[global] Instance Spine_Z : Spine Z := Flat.one Z.
#[global] Instance Lawful_Z : Lawful Z := Flat.lawful _.
#[global] Instance Approximation_Z : Approximation Z Z := Flat.approximation _.

#[global] Instance LessDefined_ascii : LessDefined Ascii.ascii := Flat.order Ascii.ascii.
#[global] Instance Exact_ascii : Exact Ascii.ascii Ascii.ascii := Flat.itself Ascii.ascii.
#[global] Instance Least_ascii : Least Ascii.ascii Ascii.ascii := Flat.itself Ascii.ascii.
#[global] Instance Lub_ascii : Lub Ascii.ascii := Flat.first Ascii.ascii.
#[global] Instance Spine_ascii : Spine Ascii.ascii := Flat.one Ascii.ascii.
#[global] Instance Lawful_ascii : Lawful Ascii.ascii := Flat.lawful _.
#[global] Instance Approximation_ascii : Approximation Ascii.ascii Ascii.ascii := Flat.approximation _.

(** What a comparison of such values returns. A [comparison] that a program holds is a [comparisonA]. *)
#[global] Instance LessDefined_comparison : LessDefined comparison := Flat.order comparison.
#[global] Instance Exact_comparison : Exact comparison comparison := Flat.itself comparison.
#[global] Instance Least_comparison : Least comparison comparison := Flat.itself comparison.
#[global] Instance Lub_comparison : Lub comparison := Flat.first comparison.
#[global] Instance Spine_comparison : Spine comparison := Flat.one comparison.
#[global] Instance Lawful_comparison : Lawful comparison := Flat.lawful _.
#[global] Instance Approximation_comparison : Approximation comparison comparison := Flat.approximation _.
