"""The version of the package, and where the plans and schemas that ship with it are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries both folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

PLANS = _ROOT / "plans"
SCHEMAS = _ROOT / "schema"

VERSION = "0.1.0"
