"""Our solvers for networks with cycles."""
