"""Coq names a line of its own files. Say which Python that line is about, and what it lacks."""

import re
from collections.abc import Iterable

from verify.proofs import coq
from verify.proofs.proved_code import Code

_PROPERTIES = {
    "time": "take polynomial time",
    "is": "return the value that the proof is about, with no exception",
}
"""By the end of a lemma's name, such as `build_time`."""


def in_plain_words(error: coq.Rejected, all_code: Iterable[Code]) -> coq.Rejected:
    """The same rejection, with its cause in front of Coq's own message."""
    for code in all_code:
        cause = _cause(error, code)
        if cause:
            return coq.Rejected(f"{cause}. {error}")
    return error


def _cause(error: coq.Rejected, code: Code) -> str:
    # The translation has a comment with the place of each statement.
    places = re.findall(r"\(\* (.*?) \*\)", error.accepted)
    if error.file == code.file and places:
        why = "a value is of a kind that the subset does not allow there"
        return f"{code.name} cannot be translated: {places[-1]}: {why}"

    lemmas = re.findall(r"(?:Lemma|Theorem) (\w+)", error.accepted)
    if error.file != code.proof_file or not lemmas:
        return ""
    function, _, ending = lemmas[-1].rpartition("_")
    if function in code.functions and ending in _PROPERTIES:
        culprit = f"`{function}` of {code.name}, with the functions that it calls,"
        return f"{culprit} is not shown to {_PROPERTIES[ending]}"
    return f"the proof about {code.name} fails at its step `{lemmas[-1]}`"
