"""The paper's theorems, with their errata and the assumptions that they need."""
