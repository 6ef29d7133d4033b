"""Spoilt copies of the proofs, and of the Python that they are about."""

import shutil
from dataclasses import replace

import pytest

from reductions.reduction import MAPS
from verify.proofs import files
from verify.proofs.proved_code import code_of


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """A copy of Coq's files, which is used in their place."""
    copy = shutil.copytree(files.SOURCES, tmp_path / "proofs")
    monkeypatch.setattr(files, "SOURCES", copy)
    return copy


@pytest.fixture
def rewritten(module):
    def reduction_from(reduction, label, text):
        made = module(f"{code_of(reduction).file}_{label}", text)
        return replace(reduction, **{name: getattr(made, name) for name in MAPS})

    return reduction_from
