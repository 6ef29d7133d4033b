"""The gadgets of Theorems 3 and 5, and their witness maps."""
