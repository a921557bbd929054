"""The student answers in place of the oracle, and Improve takes each step."""

from collections.abc import Iterable, Sequence
from functools import cache

from rcsviz.analysis.oracle_game import OracleGame
from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model.numbers import plural, show
from rcsviz.model.recording import Frame
from rcsviz.model.tolerances import ROUNDING
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import five_tasks
from rcsviz.ui.lessons.lesson import Action, Exhibit, Lesson, Memo, Settings
from rcsviz.ui.lessons.runs import named, parts_of, still

TRIAL = 10
EPSILON = 0.25
WEAK = 0.7  # the share of the best pay that the question's oracle gets
_MOST_MOVES = 300  # that an address holds
_INSTANCE = five_tasks()
_PANELS: list[Panel] = ["coverage", "prices", "choice"]


def _new_game() -> OracleGame:
    return OracleGame(_INSTANCE, TRIAL, EPSILON)


@cache
def _rival(share: float) -> OracleGame:
    game = _new_game()
    game.play_on(share)
    return game


def _rival_curves(*shares: float) -> dict[str, list[TraceRow]]:
    return {
        f"{share:.0%} of the best pay: stops at {_rival(share).length:.1f}": [
            frame.row for frame in _rival(share).frames
        ]
        for share in shares
    }


def _tasks(digits: str) -> list[int]:
    return sorted(set(map(int, digits)))


def _digits(tasks: Iterable[int]) -> str:
    return "".join(map(str, sorted(tasks)))


def _pick(settings: Settings, task: int) -> Settings:
    return {"picked": _digits(set(_tasks(settings["picked"])) ^ {task})}


def situation() -> Showing:
    sentence = "Five new tasks, before the first step."
    return still("be-the-oracle", _INSTANCE, _new_game().preview([]), _PANELS, sentence)


def build(player: str, moves: str, picked: str) -> Exhibit:
    """`moves` are the sets given so far, and `picked` is the next one. A stand-in plays on from there to the end."""
    best = solve(_INSTANCE).objective
    facts = {"weak_share": WEAK, "weak": _rival(WEAK).length, "exact": _rival(1).length, "best": best}
    if not player:
        return Exhibit(
            _INSTANCE, _rivals(), facts, "rivals", [Action("Play yourself", {"player": "you"}, is_main=True)]
        )
    game, played = _replayed(moves)
    share = min(game.shares, default=1.0)
    if player == "stand-in":
        game.play_on(share)
    tasks = _tasks(picked)
    progress = {
        "rounds": plural(len(game.frames), "round"),
        "length": game.length,
        "share": share,
        "promise": best * (1 + EPSILON) / share,
    }
    return Exhibit(
        _INSTANCE,
        _board(game, played, tasks),
        facts | progress,
        "over" if game.is_over else "caption",
        _actions(game, played, tasks),
    )


def _replayed(moves: str) -> tuple[OracleGame, list[str]]:
    """As far as they are possible, since an address may say anything."""
    game = _new_game()
    played = []
    for move in moves.split("-"):
        if not move or game.is_over or game.refusal(_tasks(move)):
            break
        game.play(_tasks(move))
        played.append(move)
    return game, played


def _rivals() -> Showing:
    weak = _rival(WEAK)
    return Showing(
        run="be-the-oracle, rivals",
        instance=_INSTANCE,
        method="paper",
        frames=weak.frames,
        panels=["curves"],
        plots=["bounds"],
        label=f"at least {WEAK:.0%}",
        earlier=_rival_curves(1),
        opening="end",
        narrator=lambda frame: (f"The weak oracle picked {_about_a_round(weak, frame)}", []),
    )


def _board(game: OracleGame, played: Sequence[str], tasks: Sequence[int]) -> Showing:
    def narrate(frame: Frame) -> tuple[str, list[str]]:
        if frame.row.iteration > len(game.frames):
            return _about_the_pick(game, tasks), []
        who = "You" if frame.row.iteration <= len(played) else "The computer"
        return f"{who} picked {_about_a_round(game, frame)}", []

    return Showing(
        run=f"be-the-oracle, {played}, {len(game.frames)}",
        instance=_INSTANCE,
        method="paper",
        frames=game.frames if game.is_over else [*game.frames, game.preview(tasks)],
        panels=["curves", *_PANELS],
        plots=["bounds"],
        label="yours",
        earlier=_rival_curves(1, WEAK),
        opening="end",
        narrator=narrate,
    )


def _about_the_pick(game: OracleGame, tasks: Sequence[int]) -> str:
    best = game.pay(game.best())
    if not tasks and game.frames:
        return f"You picked {_about_a_round(game, game.frames[-1])} Pick again: the best set now pays {show(best, 3)}."
    if not tasks:
        return f"Click the tasks that you would run together. The best set that fits pays {show(best, 3)}."
    if refusal := game.refusal(tasks):
        return f"✗ {named(_INSTANCE, tasks)} cannot run together. {refusal} Click a task again to drop it."
    frame = game.preview(tasks)
    pays = f"Your set pays {show(frame.offered, 3)} and the best {show(best, 3)}: you have {frame.offered / best:.0%}."
    error = f"The mix pays {show(frame.current, 3)}, so v = {frame.row.v:.3f}"
    if frame.row.tau:
        return f"{pays} {error}. That is above t = {show(game.t)}, and Improve would take a step."
    return f"{pays} {error}. That is not above t = {show(game.t)}: Improve would trust you, and stop."


def _about_a_round(game: OracleGame, frame: Frame) -> str:
    place = frame.row.iteration - 1
    paid = f"{named(_INSTANCE, parts_of(frame).chosen)}, for {game.shares[place]:.0%} of the best pay"
    if game.shares[place] < 1 - ROUNDING:
        paid += f" (that of {named(_INSTANCE, game.best_sets[place])})"
    if frame.row.tau:
        return f"{paid}. It took over τ = {show(100 * frame.row.tau, 2)}% of the mix."
    return f"{paid}. As v = {frame.row.v:.3f} is not above t = {show(game.t)}, Improve stopped."


def _actions(game: OracleGame, played: list[str], tasks: Sequence[int]) -> list[Action]:
    give: Settings = {}
    if tasks and not game.is_over and not game.refusal(tasks) and len(played) < _MOST_MOVES:
        give = {"moves": "-".join([*played, _digits(tasks)]), "picked": ""}
    go_on = {"player": "stand-in", "picked": ""} if played and not game.is_over else {}
    undo: Settings = {}
    if len(game.frames) > len(played):
        undo = {"player": "you"}
    elif played:
        undo = {"player": "you", "moves": "-".join(played[:-1]), "picked": played[-1]}
    return [
        Action("Give this set", give, is_main=True),
        Action("Go on like this", go_on, "The computer plays to the end, as poorly as you did at your worst."),
        Action("Undo", undo),
        Action("Start again", {"player": "you", "moves": "", "picked": ""} if undo else {}),
    ]


LESSON = Lesson(
    situation,
    build,
    [
        Memo("player", "you|stand-in"),
        Memo("moves", rf"[0-4]{{1,5}}(-[0-4]{{1,5}}){{0,{_MOST_MOVES - 1}}}"),
        Memo("picked", "[0-4]{1,5}"),
    ],
    on_pick=_pick,
)
