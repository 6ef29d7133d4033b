"""Proofs for every n, in Coq, and their tie to the Python code."""

NOT_INSTALLED = (
    "Coq was not found, so its proofs were not checked; to install it, run `apt install coq` or "
    "`brew install coq`, or use the Coq Platform on Windows"
)
