"""The textbook problems. Each file has a class, a checker, a small solver and generators, and
ends in its `Problem`. All positions are counted from 0."""
