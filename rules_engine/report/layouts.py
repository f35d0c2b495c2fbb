"""From a result to its report."""

from importlib import import_module

from rules_engine.analysis.result import Result
from rules_engine.report.blocks import Document


def document_of(result: Result) -> Document:
    """Only the layout that is needed is imported, to keep commands quick."""
    document: Document = import_module(f"rules_engine.report.{result.layout}").document(result)
    return document
