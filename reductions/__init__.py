"""The reductions. Each file reads like its proof, and ends in its own `Reduction`."""
