"""Ask Coq whether some statements are proved, in a way that no proof can tamper with.

1. The statements, their definitions and the translated Python are compiled first, as the library
   Trusted. No proof is part of it, and Coq lets no later library change it.
2. The proofs are compiled against it, as other libraries.
3. A last library, Audit, writes down each statement before it loads any proof. It loads the proofs
   without importing them, so none of their names or notations comes into use. Each proof must then
   have its statement as its type, and Coq lists all that it assumes.
"""

import re

from verify.engine.workers import cores
from verify.proofs import coq
from verify.proofs.files import Files, Library, in_lanes, named_in, needed

AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
)
"""The three on which the standard library builds the reals, and the excluded middle.

An axiom of a proof's own cannot pass for one of them: its name starts with that of its library.
"""

_MOST_LANES = 4
"""With more, so many files are shared that nothing is gained."""
_PRINT_ALL = "Set Printing Depth 1000000. Set Printing Width 100."
"""A proof could have set these for everyone who loads it."""


def require_proved(statements: dict[str, str], written: Files | None = None) -> None:
    """Each statement, such as `Statements.theorem_1`, must have the proof named beside it.

    Raises Rejected if Coq rejects a proof, or if one rests on anything but `AXIOMS`.
    """
    written = written or {}
    trusted = needed([*named_in(statements), *written], written)
    everything = needed(named_in(statements.values()), written)
    proofs = {file: text for file, text in everything.items() if file not in trusted}
    stages = _stages(proofs)
    libraries = [library for stage in stages for library in stage]

    subject = f"the proofs of {', '.join(said.split()[0] for said in statements)}"
    with coq.new_folder() as folder:
        for stage in [[Library("Trusted", trusted)], *stages]:
            coq.compiled(stage, folder, subject)
        try:
            [printed] = coq.compiled([_audit(statements, libraries)], folder, "the audit")
        except coq.Rejected as error:
            raise _of_another_statement(error, statements) from None
    _require_standard_axioms(printed)


def _stages(proofs: Files) -> list[list[Library]]:
    """The libraries of one stage can be checked at once."""
    shared, lanes = in_lanes(proofs, min(cores(), _MOST_LANES))
    imports = ("Trusted", "Shared") if shared else ("Trusted",)
    last = [Library(f"Lane{number}", lane, imports) for number, lane in enumerate(lanes, 1)]
    return [[Library("Shared", shared, ("Trusted",))], last] if shared else [last]


def _audit(statements: dict[str, str], libraries: list[Library]) -> Library:
    """Its first line holds the statements, and each of the next lines one proof."""
    home = {file: f"{library.name}." for library in libraries for file in library.files}
    stated = [f"Definition claim{i} : Prop := {said}." for i, said in enumerate(statements)]
    loaded = [f"From UpMCLP Require {library.name}." for library in libraries]
    lines = [" ".join([*stated, *loaded])]
    together = "I"
    for i, proof in enumerate(statements.values()):
        [file] = named_in([proof])
        lines.append(f"Definition proof{i} : claim{i} := {home.get(file, '')}{proof}.")
        together = f"(conj proof{i} {together})"
    lines.append(f"Definition audited := {together}. {_PRINT_ALL} Print Assumptions audited.")
    return Library("Audit", {}, ("Trusted",), "\n".join(lines))


def _of_another_statement(error: coq.Rejected, statements: dict[str, str]) -> coq.Rejected:
    """Coq accepted the proof's own file. So if the audit rejects it, it proves something else."""
    for line, (said, proof) in enumerate(statements.items(), 2):
        if line == error.line:
            [file] = named_in([proof])
            return coq.Rejected(f"{file}.v does not prove {said.split()[0]}. {error}", file)
    return error


def _require_standard_axioms(printed: str) -> None:
    if printed.strip() == "Closed under the global context":
        return  # It needs no axiom at all.
    # Each assumption starts a line; what continues it is indented.
    heading, *assumed = re.findall(r"^\S+", printed, re.M) or [""]
    others = [name for name in assumed if name not in AXIOMS]
    if heading == "Axioms:" and not others:
        return
    names = [re.sub(r"^(Trusted|Shared|Lane\d+)\.", "", name) for name in others]
    file, *_ = [*named_in(names), ""]
    names = [name for name in names if name.startswith(file)]
    raise coq.Rejected(
        f"Coq {coq.version()} finds that the proof assumes {', '.join(names) or repr(printed)}, "
        "which is admitted, or is not one of the standard axioms",
        file,
    )
