"""A saved result is checked before the dashboard repeats what it claims."""

from dataclasses import replace

from rcsviz.analysis.summary import check_sentence
from rcsviz.compiled.stop import Stop, stopping_after
from rcsviz.model import InputError, Result
from rcsviz.proofs.certificate import OUT_OF_TIME, verify

_PATIENCE = 10.0
_UNCHECKED = (
    "The file's schedule is valid, but its bound is as the file states it: "
    "rechecking it takes longer. Run rcsviz verify."
)


def rechecked(result: Result) -> Result:
    stop = Stop()
    with stopping_after(_PATIENCE, stop):
        faults = verify(result, stop=stop)
    if faults and all(fault.endswith(OUT_OF_TIME) for fault in faults):
        return replace(
            result, fraction=None, instance=replace(result.instance, notices=(*result.instance.notices, _UNCHECKED))
        )
    if faults:
        raise InputError(f"The result does not pass its check. {' '.join(faults[:3])}")
    if unchecked := check_sentence(result):
        notices = tuple(dict.fromkeys((*result.instance.notices, unchecked)))
        return replace(result, instance=replace(result.instance, notices=notices))
    return result
