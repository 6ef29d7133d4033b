"""A claim, the methods that feed it cases, the runner and its outcomes."""
