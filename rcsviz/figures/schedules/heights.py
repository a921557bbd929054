"""How many pixels a Gantt chart and each of its profiles get: in a figure that may grow, or on one screen."""

from typing import NamedTuple

from rcsviz.figures.base.panel import ROW_PIXELS
from rcsviz.figures.schedules.bands import GAP
from rcsviz.figures.schedules.gantt_rows import MOST_TASK_ROWS
from rcsviz.figures.schedules.scene import Scene

PROFILES_IN_A_FIGURE = 6
PROFILES_ON_A_SCREEN = 2
_SCREEN = 385  # what a page 720 pixels high leaves for all bands


class Heights(NamedTuple):
    gantt: int
    profile: int


def in_a_figure(scene: Scene) -> Heights:
    most = 380
    if scene.rows.by == "task":  # enough to name every row, within reason
        most = max(most, min(ROW_PIXELS * len(scene.rows.labels), 2_000))
    return Heights(min(_wanted(scene), most), 84)


def on_a_screen(scene: Scene) -> Heights:
    if scene.bundles:  # the backlog takes the room of one more profile
        return Heights(170, max(44, (_SCREEN - 170) // (min(len(scene.uses), PROFILES_ON_A_SCREEN) + 1) - GAP))
    profiles = min(len(scene.uses), PROFILES_ON_A_SCREEN)
    beside_profiles = _SCREEN - profiles * (GAP + 62)
    for_names = ROW_PIXELS * min(len(scene.rows.labels), MOST_TASK_ROWS)
    gantt = min(_wanted(scene), max(beside_profiles, for_names))
    profile = (_SCREEN - gantt) // max(profiles, 1) - GAP
    return Heights(gantt, min(max(profile, 44), 120))


def on_a_screen_with_a_rival(scene: Scene) -> Heights:
    alone = on_a_screen(scene)
    return Heights(min(alone.gantt, 145), min(alone.profile, 50))


def _wanted(scene: Scene) -> int:
    if scene.rows.by == "task":
        row = 21
    elif scene.uses:
        row = 30
    else:
        row = 56
    return max(row * len(scene.rows.labels), 110)
