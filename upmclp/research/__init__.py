"""The workbench: a model for any solver, seeded instances, and tables of runs."""
