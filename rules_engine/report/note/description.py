"""What the bill changes, section by section, in plain English."""

from collections.abc import Iterator
from itertools import groupby

from rules_engine.analysis.fiscal_note import FiscalNote
from rules_engine.report.blocks import Block, Bullets, Heading, Paragraph
from rules_engine.report.note.wording import the_bill


def blocks(note: FiscalNote) -> Iterator[Block]:
    if not note.comparison.changes:
        yield Paragraph(f"Nothing that the plan pays, collects or funds is different with {the_bill(note)}.")
    explained: set[str] = set()
    for section, changes in groupby(note.comparison.changes, lambda change: change.section):
        if section:
            yield Heading(section, minor=True)
        if remark := note.remarks.get(section):
            yield Paragraph(remark)
        items = []
        for change in changes:
            items.append(" ".join((change.sentence, *(term for term in change.terms if term not in explained))))
            explained.update(change.terms)
        yield Bullets(tuple(items))
