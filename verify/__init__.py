"""The claims, the methods that test them, and the report."""
