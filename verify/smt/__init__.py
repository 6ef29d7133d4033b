"""Z3, an automatic solver for arithmetic formulas, and Up-MCLP as such a formula."""
