"""Self-contained HTML: Plotly, the scripts and the data in one file that works offline."""

import html
import json
from collections.abc import Mapping, Sequence

from plotly.offline import get_plotlyjs

from rcsviz.analysis import summary
from rcsviz.analysis.audit import Check, comparison
from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.plan_words import plan_sentences
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.graphs.colouring import interactive_colouring
from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Showing
from rcsviz.figures.reports.scripts import bundle, chart_stylesheet, page_stylesheet
from rcsviz.figures.schedules.interactive import interactive_check, interactive_schedule
from rcsviz.figures.schedules.scene import View
from rcsviz.formats.saved.spreadsheets import schedule_rows
from rcsviz.model import Result
from rcsviz.model.numbers import show

_MOST_ROWS = 2_000
_PLAYER = '<div id="player"></div>'


def main_figure(result: Result) -> Canvas:
    if result.instance.is_timed:
        return interactive_schedule(result, View())
    return interactive_colouring(result)


def report(result: Result) -> str:
    sentences = [
        f"{result.instance.description}.",
        *plan_sentences(result),
        summary.sentence(result),
        summary.check_sentence(result),
        summary.ratio_sentence(result),
    ]
    body = [
        _paragraph(" ".join(sentence for sentence in sentences if sentence)),
        *(f'<p class="notice">{html.escape(notice)}</p>' for notice in result.instance.notices),
        _chart("schedule"),
        f"<h2>{_bound_heading(result)}</h2>",
        _paragraph(bottleneck(result).sentence),
    ]
    run = None
    if len(result.trace) > 1:
        run = message(Showing.of(result))
        body += ["<h2>The run, step by step</h2>", _PLAYER]
    body += ["<h2>Pieces</h2>", _table(schedule_rows(result))]
    return _page(result.instance.name or "Result", body, {"schedule": main_figure(result)}, run)


def check_report(check: Check, best: Result) -> str:
    body = [_paragraph(words) for words in (comparison(check, best), *check.notices)]
    body.append(_chart("checked"))
    if check.violations:
        rows = [(violation.start, violation.end, violation.sentence) for violation in check.violations]
        body.append(_table([("from", "to", "what is wrong"), *rows]))
    return _page(check.instance.name or "Schedule", body, {"checked": interactive_check(check, best)})


def player_page(title: str, run: str) -> str:
    """`run` is the player's message."""
    return _page(title, [_PLAYER], {}, run)


def table_report(title: str, sentence: str, rows: Sequence[Sequence[object]]) -> str:
    filled = [["" if cell is None else cell for cell in row] for row in rows]
    return _page(title or "Schedules", [_paragraph(sentence), _table(filled)], {})


def _bound_heading(result: Result) -> str:
    bound = show(result.lower_bound - (result.instance.deadline_shift or 0))
    return f"Why it cannot be less than {bound}" if summary.is_bound_proved(result) else f"The stated bound, {bound}"


def _page(title: str, body: Sequence[str], figures: Mapping[str, Canvas], run: str | None = None) -> str:
    documents = {name: figure.to_json() for name, figure in figures.items()}
    content = "\n".join(body)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{html.escape(title)}</title>
<style>{page_stylesheet()}{chart_stylesheet()}</style></head>
<body><h1>{html.escape(title)}</h1>
{content}
<script>{get_plotlyjs()}</script>
<script>{bundle("figures/reports/page.js")}.fill({_script_text(documents)}, {_script_text(run)});</script></body></html>
"""


def _script_text(value: object) -> str:
    return json.dumps(value).replace("<", "\\u003c")  # so that no name can close the script


def _chart(name: str) -> str:
    return f'<div data-chart="{name}"></div>'


def _paragraph(words: str) -> str:
    return f"<p>{html.escape(words)}</p>"


def _table(rows: Sequence[Sequence[object]]) -> str:
    titles, *entries = rows
    lines = [_table_row(titles, "th"), *(_table_row(entry, "td") for entry in entries[:_MOST_ROWS])]
    table = f"<table>{''.join(lines)}</table>"
    if len(entries) > _MOST_ROWS:
        return _paragraph(f"The first {_MOST_ROWS:,} of {len(entries):,} rows.") + table
    return table


def _table_row(cells: Sequence[object], tag: str) -> str:
    texts = (show(cell, 8) if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{html.escape(words)}</{tag}>" for words in texts) + "</tr>"
