"""Judge many submissions for one assignment, each map apart."""
