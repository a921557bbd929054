"""A saved result is checked before the dashboard repeats what it claims."""

from dataclasses import replace

from rcsviz.analysis.summary import check_sentence
from rcsviz.compiled.stop import Stop, stopping_after
from rcsviz.model import InputError, Result
from rcsviz.proofs.certificate import OUT_OF_TIME, verify

_PATIENCE = 10.0  # seconds
_MOST_FAULTS_SHOWN = 3


def rechecked(result: Result) -> Result:
    """The result with a notice on whatever part of its bound is only stated."""
    stop = Stop()
    with stopping_after(_PATIENCE, stop):
        faults = verify(result, stop=stop)
    if not all(fault.endswith(OUT_OF_TIME) for fault in faults):
        raise InputError(f"The result does not pass its check. {' '.join(faults[:_MOST_FAULTS_SHOWN])}")
    if faults:
        result = replace(result, fraction=None, proof_unchecked=True)
    unproved = check_sentence(result)
    if unproved is None or unproved in result.instance.notices:
        return result
    return replace(result, instance=replace(result.instance, notices=(*result.instance.notices, unproved)))
