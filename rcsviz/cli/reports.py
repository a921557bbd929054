"""What `solve`, `verify` and `check` print."""

from collections.abc import Sequence

from rcsviz.analysis import summary
from rcsviz.analysis.colours import folded_colouring
from rcsviz.analysis.plan_words import plan_sentences
from rcsviz.model import Result
from rcsviz.model.numbers import plural, show


def solved_text(result: Result) -> str:
    instance = result.instance
    facts = {
        "status": summary.status_text(result),
        **{headline.label.lower(): headline.value for headline in summary.headlines(result)},
        "time": f"{result.seconds:.3f} s, {plural(result.iterations, 'decision' if result.rule else 'iteration')}",
    }
    if result.lateness is None:  # scripts read this line, so it has all digits
        facts[instance.objective_name] = instance.with_unit(summary.value_text(result))
        facts[summary.bound_label(result).lower()] = instance.with_unit(result.lower_bound)
    if result.rule:
        facts["rule"] = result.rule
    if result.strategies:
        facts["strategies"] = ", ".join(result.strategies)
    if folded := folded_colouring(result):
        facts["a:b colouring"] = f"{folded.colours}:{folded.fold}"
    lines = [f"{instance.name}: {instance.description}"]
    lines += [f"  {key:<20}{value}" for key, value in facts.items()]
    lines += filter(None, [summary.sentence(result), summary.check_sentence(result), summary.ratio_sentence(result)])
    lines += plan_sentences(result)
    return "\n".join(lines)


def verified_text(result: Result) -> str:
    """For a result without faults. The first line calls it optimal only if that was proved."""
    proved = f"valid: value {show(result.objective)}, proved lower bound {show(result.proved_bound)}"
    if unproved := summary.check_sentence(result):
        return f"{proved}, stated lower bound {show(result.lower_bound)} (not proved)\n{unproved}"
    verdict = summary.status_text(result)
    if result.fraction is not None:
        verdict += f", exactly {result.fraction}"
    return f"{proved} ({verdict})"


def aligned(rows: Sequence[Sequence[object]]) -> str:
    texts = [[_cell_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in texts)


def _cell_text(cell: object) -> str:
    if cell is None:
        return ""
    return show(cell) if isinstance(cell, float) else str(cell)
