"""Tables that are printed side by side: the parts of a long one, or one for each tank."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.number_parsing import as_text, is_blank, parse_numbers
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.vocabulary import normalised

_SPACE = re.compile(
    r"(?!.*(trim|heel|list|stern|head|keel|deg|°|%|\d\.\d|m3|corr)).*(\d|\b(p|s|port|stbd|starboard)\b)"
)
"""A group heading that names a tank or a hold, and not a trim, a heel or a density."""


def starts_of_parts(block: Block, spec: Spec, choices: Choices) -> list[int]:
    """The first column of each part. There is one, unless the headings repeat or the first column runs on."""
    owns = [normalised(heading.own) for heading in block.headings]
    names = [heading.named(spec, choices) for heading in block.headings]
    first = next((at for at, name in enumerate(names) if name in spec.keys), 0)
    starts = [at for at, own in enumerate(owns) if own == owns[first] and own]
    if len(starts) > 1 and owns[starts[0] + 1 :][:1] == owns[starts[1] + 1 :][:1]:
        lead = owns[:first] if owns[starts[1] - first : starts[1]] == owns[:first] else []
        return [start - len(lead) for start in starts]
    starts = [at for at, own in enumerate(owns) if at > first and own == owns[first + 1] and own]
    overs = [normalised(block.headings[at].over) for at in starts]
    if spec.group in ("tank", "hold") and len(set(overs)) == len(starts) > 1 and all(map(_SPACE.match, overs)):
        return starts  # they share the column of soundings
    width = max((at for at, (own, name) in enumerate(zip(owns, names, strict=True), 1) if own or name), default=0)
    starts = list(range(0, len(owns), width)) if width > 1 and len(owns) % width == 0 else [0]
    if len(starts) > 1:  # the other parts have no headings of their own
        keys = np.concatenate([parse_numbers(block.column(at + first), "plain", ".", True).values for at in starts])
        steps = np.diff(keys[~np.isnan(keys)])
        if len(steps) > len(block.rows) and steps.min() > 0 and steps.max() <= 5 * np.median(steps):
            return starts
    return [0]


def split(block: Block, starts: list[int], spec: Spec, summary: ImportSummary) -> list[Block]:
    """A block for each part. A group heading over a part, or a name under its headings, is one of its titles."""
    if len(starts) < 2 or not block.rows:
        return [block]
    spans = list(pairwise([*starts, len(block.headings)]))
    first = [[as_text(cell) for cell in block.rows[0][start:end] if not is_blank(cell)] for start, end in spans]
    named = bool(spec.group) and all(len(cells) == 1 and any(map(str.isalpha, cells[0])) for cells in first)
    if named:
        summary.leave_out(block.grid.place(), "a title or a note", block.lines[:1])
    parts = []
    keyed = any(each.named(spec, Choices()) in spec.keys for each in block.headings[slice(*spans[0])])
    shared = 0 if keyed else starts[0]
    for (start, end), cells in zip(spans, first, strict=True):
        kept = [at for at, row in enumerate(block.rows) if at >= named and not all(map(is_blank, row[start:end]))]
        own = block.headings[start:end]
        headings = own if any(heading.text for heading in own) else block.headings[: end - start]
        headings = block.headings[:shared] + tuple(each._replace(over="") if shared else each for each in headings)
        titles = [*block.titles, *dict.fromkeys(heading.over for heading in own if heading.over), *cells[:named]]
        rows = [block.rows[at][:shared] + block.rows[at][start:end] for at in kept]
        lines = [block.lines[at] for at in kept]
        parts += [replace(block, headings=headings, titles=titles, rows=rows, lines=lines, total=None)] if kept else []
    return parts
