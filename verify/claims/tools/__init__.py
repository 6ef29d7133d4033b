"""The solvers and the judges on which the other claims rely."""
