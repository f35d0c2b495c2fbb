"""Writing a result in the form that a file's ending names."""

import json
from pathlib import Path

from rules_engine.analysis.result import Result
from rules_engine.errors import Place, error
from rules_engine.files import replacing


def check_ending(path: Path) -> None:
    if path.suffix.lower() != ".json":
        raise error("This kind of file cannot be written.", Place(str(path)), "End the name with .json.")


def save(result: Result, path: str | Path) -> None:
    check_ending(Path(path))
    with replacing(Path(path), result.provenance.inputs) as scratch:  # type: ignore[attr-defined]
        scratch.write_text(json.dumps(result.to_dict(), indent=2), encoding="utf-8")
