"""The project's own format for results."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from rcsviz.formats.saved.instance_json import NEWEST_VERSION, instance_document, instance_from, require_format
from rcsviz.formats.saved.json_schema import shaped
from rcsviz.formats.saved.result_shape import LeafEntry, PieceEntry, ResultShape, SplitEntry
from rcsviz.model import Piece, Result
from rcsviz.model.names import as_name
from rcsviz.model.result import Leaf, Split
from rcsviz.model.trace import Probe, TraceRow

FAMILY = "rcsviz-result"
_ALWAYS = ("method", "status", "objective", "lower_bound", "seconds", "iterations")
_IF_KNOWN = ("rule", "oracle", "epsilon", "guarantee", "raw_objective", "checked_bound", "max_preemptions")
_DERIVED = ("planned", "lateness")  # written for other programs, and worked out again on reading


def result_document(result: Result, *, with_trace: bool = True) -> dict[str, Any]:
    instance = instance_document(result.instance)
    version = int(instance["format"].rpartition("/")[2])
    if result.max_preemptions is not None:
        version = max(version, 2)
    if result.rule is not None:
        version = max(version, 3)
    document: dict[str, Any] = {"format": f"{FAMILY}/{version}"} | {key: getattr(result, key) for key in _ALWAYS}
    document["preemptions"] = result.preemptions
    if result.fraction is not None:
        document["fraction"] = str(result.fraction)
    document |= {key: getattr(result, key) for key in _IF_KNOWN + _DERIVED if getattr(result, key) is not None}
    if result.order:
        document["order"] = list(result.order)
    if result.instance.notices:
        document["notices"] = list(result.instance.notices)
    document["prices"] = dict(result.prices)
    if result.lag_prices:
        document["lag_prices"] = list(result.lag_prices)
    document["instance"] = instance
    document["pieces"] = [_piece_entry(piece) for piece in result.pieces]
    if result.branching:
        document["branching"] = [_case_entry(case) for case in result.branching]
    if result.probes:
        document["probes"] = [probe._asdict() for probe in result.probes]
    if with_trace and result.trace:
        document["trace"] = [
            {key: value for key, value in row._asdict().items() if math.isfinite(value)} for row in result.trace
        ]
    return document


def _piece_entry(piece: Piece) -> dict[str, Any]:
    entry: dict[str, Any] = {"task": piece.task, "start": piece.start, "end": piece.end}
    if piece.machines is not None:
        entry["machines"] = list(piece.machines)
    return entry


def _piece_from(entry: PieceEntry) -> Piece:
    machines = None if entry.machines is None else tuple(entry.machines)
    return Piece(entry.task, entry.start, entry.end, machines)


def _case_entry(case: Split | Leaf) -> dict[str, Any]:
    if isinstance(case, Split):
        return case._asdict()
    return {"rows": list(case.rows), "prices": list(case.prices)}


def _case_from(entry: SplitEntry | LeafEntry) -> Split | Leaf:
    if isinstance(entry, SplitEntry):
        return Split(entry.first, entry.second)
    return Leaf(tuple(entry.rows), tuple(entry.prices))


def result_from(document: dict[str, Any]) -> Result:
    """The result as the file states it. `rcsviz.verify` checks whether that is true."""
    require_format(document, FAMILY, NEWEST_VERSION)
    data = shaped(ResultShape, document)
    instance = instance_from(data.instance)
    notices = tuple(" ".join(map(as_name, notice.split())) for notice in data.notices)
    return Result(
        instance=replace(instance, notices=notices) if notices else instance,
        pieces=tuple(map(_piece_from, data.pieces)),
        prices=data.prices,
        lag_prices=tuple(data.lag_prices),
        order=tuple(data.order),
        fraction=None if data.fraction is None else Fraction(data.fraction),
        trace=tuple(TraceRow(**dict(row)) for row in data.trace),
        probes=tuple(Probe(**dict(probe)) for probe in data.probes),
        branching=tuple(map(_case_from, data.branching)),
        stated_preemptions=data.preemptions,
        **{key: getattr(data, key) for key in _ALWAYS + _IF_KNOWN},
    )
