"""Show that 3-SAT reduces to CLIQUE. Write the three functions, and hand in this file.

`formula.clauses` lists the clauses. The literal 2 is x2, and -2 is "not x2". A clause has one, two
or three literals.
"""

from upmclp import CLIQUE, THREE_SAT, Clique, Reduction


def build(formula):
    """Give a Clique(vertices, edges, size) that is a YES exactly if the formula is."""
    return Clique(vertices=[], edges=[], size=0)


def forward(formula, true):
    """Take the true variables of a satisfying assignment, and give a clique of that size."""


def backward(formula, clique):
    """Take any clique of at least that size, and give the true variables."""


# This line lets you check your work. The grader does not read its source or its target.
REDUCTION = Reduction(build, forward, backward, source=THREE_SAT, target=CLIQUE)
