"""Views: each shows one kind of instance as a diagram, and says how a reader picks a witness."""
