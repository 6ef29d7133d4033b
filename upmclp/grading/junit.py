"""The grades as JUnit XML: a suite for each file, and in it a test for each part.

A refuted part is a failure. One that is missing or undecided is an error, and so is every part of
a file that could not be run. So only a part that holds counts as passed.
"""

from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from problems.errors import plain
from verify.grading.grades import PARTS, Grade

_TAGS = {"refuted": "failure", "missing": "error", "undecided": "error", "not checked": "skipped"}


def render(grades: Sequence[Grade]) -> bytes:
    suites = Element("testsuites", name="upmclp grade")
    suites.extend(map(_suite, grades))
    _count(suites)
    ElementTree.indent(suites)
    written: bytes = ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)
    return written + b"\n"


def _suite(grade: Grade) -> Element:
    """XML cannot hold control characters, even escaped. So every text goes through `plain`."""
    suite = Element("testsuite", name=plain(grade.file))
    was_not_run = all(mark.verdict == "not checked" for mark in grade.marks.values())
    for part in PARTS:
        case = SubElement(suite, "testcase", classname=plain(grade.file), name=part)
        mark = grade.decisive if was_not_run else grade.marks[part]
        if mark.verdict != "holds":
            tag = "error" if was_not_run else _TAGS[mark.verdict]
            fault = SubElement(case, tag, type=mark.failure or mark.verdict, message=mark.message)
            if mark.counterexample:
                fault.text = "\n".join(map(plain, mark.counterexample.lines()))
    _count(suite)
    return suite


def _count(holder: Element) -> None:
    counted = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in counted.items():
        holder.set(attribute, str(len(list(holder.iter(tag)))))
