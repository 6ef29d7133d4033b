"""What all solvers need: limits, answers, numbering and walks."""
