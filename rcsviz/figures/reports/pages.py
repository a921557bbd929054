"""Self-contained HTML: Plotly, the scripts and the data in one file that works offline."""

import html
import json
from collections.abc import Sequence
from importlib.resources import files

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from rcsviz.analysis import summary
from rcsviz.analysis.audit import Check, comparison
from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.graphs.colour_classes import coloured
from rcsviz.figures.runs.convergence import convergence
from rcsviz.figures.schedules.schedule_view import View, timeline
from rcsviz.formats.saved.spreadsheets import schedule_rows
from rcsviz.model import Result
from rcsviz.model.numbers import show

_MOST_ROWS = 2_000


def web_file(name: str) -> str:
    return (files("rcsviz.figures") / "web" / name).read_text(encoding="utf-8")


def chart_script() -> str:
    return "".join(map(web_file, ("chart.js", "detail.js", "cursor.js", "timeline.js")))


def main_figure(result: Result) -> Canvas:
    return timeline(result, View(), in_browser=True) if result.instance.is_timed else coloured(result, in_browser=True)


def _script_text(value: object) -> str:
    return json.dumps(value).replace("<", "\\u003c")  # so that no name can close the script


def _page(title: str, body: str, script: str) -> str:
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{html.escape(title)}</title>
<style>{web_file("page.css")}{web_file("player.css")}{web_file("timeline.css")}</style></head>
<body><h1>{html.escape(title)}</h1>
{body}
<script>{get_plotlyjs()}</script>
<script>{chart_script()}{script}</script></body></html>
"""


def _table(rows: Sequence[Sequence[object]]) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        texts = (show(cell, 8) if isinstance(cell, float) else str(cell) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{html.escape(words)}</{tag}>" for words in texts) + "</tr>"

    more = f"<p>The first {_MOST_ROWS:,} of {len(rows) - 1:,} rows.</p>" if len(rows) > _MOST_ROWS + 1 else ""
    return f"{more}<table>{line(rows[0], 'th')}{''.join(line(row, 'td') for row in rows[1 : _MOST_ROWS + 1])}</table>"


def report(result: Result) -> str:
    figures = [main_figure(result), *([convergence(result)] if len(result.trace) > 1 else [])]
    sentences = filter(
        None,
        [
            result.instance.description + ".",
            summary.sentence(result),
            summary.check_sentence(result),
            summary.ratio_sentence(result),
        ],
    )
    body = [
        f"<p>{html.escape(' '.join(sentences))}</p>",
        *(f'<p class="notice">{html.escape(notice)}</p>' for notice in result.instance.notices),
        '<div class="chart" data-chart="schedule"></div>',
        f"<h2>Why it cannot be less than {show(result.lower_bound)}</h2>",
        f"<p>{html.escape(bottleneck(result).sentence)}</p>",
        '<h2>Convergence</h2><div class="chart" data-chart="convergence"></div>' * (len(figures) > 1),
        f"<h2>Pieces</h2>{_table(schedule_rows(result))}",
    ]
    return _page(result.instance.name or "Result", "\n".join(body), _drawing(figures))


def _drawing(figures: Sequence[Canvas | go.Figure]) -> str:
    return f"""
const figures = {_script_text([figure.to_json() for figure in figures])};
document.querySelectorAll(".chart").forEach((chart, k) => {{
  draw(chart, themed(figures[k], pageTheme()), pageTheme(), 0);
  followWidth(chart);
}});
"""


def checked_figure(check: Check, best: Result | None) -> Canvas:
    """The overloaded resources take the place of the tightest."""
    overloaded = list(dict.fromkeys(own.supply for own in check.violations if own.supply))[:4]
    view = View(resources=overloaded or None)
    return timeline(check.drawable, view, in_browser=True, marks=check.violations, beside=best)


def check_report(check: Check, best: Result) -> str:
    rows = [("from", "to", "what is wrong"), *((own.start, own.end, own.sentence) for own in check.violations)]
    body = [
        *(f"<p>{html.escape(words)}</p>" for words in (comparison(check, best), *check.notices)),
        '<div class="chart" data-chart="checked"></div>',
        _table(rows) * bool(check.violations),
    ]
    return _page(check.instance.name or "Schedule", "\n".join(body), _drawing([checked_figure(check, best)]))


def step_through_page(title: str, frames: str) -> str:
    script = (
        f'{web_file("player.js")}\nmountPlayer(document.getElementById("player"), {_script_text(frames)}, pageTheme());'
    )
    return _page(title, '<div id="player"></div>', script)
