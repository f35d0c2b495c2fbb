"""Writing a result in the form that a file's ending names."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

from rules_engine.analysis.result import Provenance, Result
from rules_engine.errors import Place, error
from rules_engine.files import replacing
from rules_engine.report.blocks import Document
from rules_engine.report.common import listed_under
from rules_engine.report.forms import plain
from rules_engine.report.layouts import document_of, full_document_of
from rules_engine.report.stamp import short_names, stamp_of

_WRITERS = {".html": "page", ".htm": "page", ".docx": "word", ".xlsx": "workbook"}
_NEAR = {
    ".pdf": "Write .html and print it from a browser, or write .docx and save it as PDF.",
    ".doc": "End the name with .docx.",
    ".xls": "End the name with .xlsx.",
}


def check_ending(path: Path) -> None:
    """What can be known before the work is done."""
    ending, place = path.suffix.lower(), Place(str(path))
    if ending not in (*_WRITERS, ".csv", ".json"):
        remedy = _NEAR.get(ending, "End the name with .html, .docx, .xlsx, .csv or .json.")
        raise error("This kind of file cannot be written.", place, remedy)
    try:
        has_folder = path.parent.is_dir()
    except OSError:
        has_folder = False
    if not has_folder or "\0" in str(path):
        raise error(f"There is no folder {path.parent} to hold this file.", place, "Make it first, or name another.")


def save(result: Result, path: str | Path) -> None:
    """Write a result to a file ending in .html, .docx, .xlsx, .csv or .json. A price becomes a fiscal note.

    A file that is there already stays whole until the new one is, and none of the result's inputs is written over.
    """
    path = Path(path)
    check_ending(path)
    provenance: Provenance = result.provenance  # type: ignore[attr-defined]
    ending, stamp = path.suffix.lower(), stamp_of(provenance)
    with replacing(path, provenance.inputs) as scratch:
        if ending == ".json":
            plain.write_json(result.to_dict(), provenance, scratch)
        elif ending == ".csv":
            plain.write_csv(plain.main_table(document_of(result), path), stamp, scratch)
        else:
            writer = import_module(f"rules_engine.report.forms.{_WRITERS[ending]}")
            writer.write(with_warnings(full_document_of(result), result), stamp, scratch)


def with_warnings(document: Document, result: Result) -> Document:
    """A terminal shows these apart from the report, and the reader of a file must not miss them."""
    provenance: Provenance = result.provenance  # type: ignore[attr-defined]
    problems = (*getattr(result, "errors", ()), *getattr(result, "warnings", ()))
    places = [problem.place.file for problem in problems if problem.place]
    names = short_names((*places, *(file.path for file in provenance.inputs)))

    def line(message: str, place: Place | None) -> str:
        where = place and names[place.file] + (f", line {place.line}" if place.line else "")
        return plain.without_folders(message, names) + (f" ({where})" if where else "")

    lines = (line(problem.message, problem.place) for problem in problems)
    return replace(document, blocks=(*document.blocks, *listed_under("Warnings", lines)))
