"""The sample files, and a user who follows a recipe."""

import json
from pathlib import Path

import networkx as nx
import pandas

import upmclp

FILES = Path(__file__).parents[2] / "cases" / "files"


def followed(error):
    names = {"upmclp": upmclp, "networkx": nx, "pandas": pandas, "json": json, "R": 3}
    names |= {"osmnx": __import__("osmnx")} if "osmnx" in error else {}
    return eval(error.partition("in Python, use ")[2].partition(", if each")[0], names)
