(** The conclusions of the paper's Theorems 3 and 5. Complexity.v says what [in_NP] and [NP_complete]
    mean, and ReductionStatements.v which stars and paths are hard.

    Each statement still lacks its last arguments. At every check, those are translations of the
    Python: first the verifier, without and with its steps counted; and then the maps of a chain. *)

From UpMCLP Require Export ReductionStatements.

(** The sites and the upgrades; and then some nodes, each with its distance from a site. *)
Notation certificate := (list label * list Z * list (label * Z))%type.

(** If all its numbers are integers, Up-MCLP is in NP, on any network and for any number of facilities. *)
Definition np_membership := in_NP UP_MCLP (Certificate := certificate).

Definition ON_STARS := only UP_MCLP (fun x => hard_star (network x)).
Definition ON_PATHS := only UP_MCLP (fun x => hard_path (network x)).
Definition np_complete_star := NP_complete ON_STARS (Certificate := certificate).
Definition np_complete_path := NP_complete ON_PATHS (Certificate := certificate).

(** Membership is not true for want of cases. *)
Definition example := has_both UP_MCLP.
