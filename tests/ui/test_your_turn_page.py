"""Your turn without a browser: links, the tab's store, hidden answers, and instances that fit no board."""

from rcsviz import examples
from rcsviz.examples.puzzles import puzzles
from rcsviz.formats.saved.draft import Placed, ScheduleDraft
from rcsviz.formats.saved.link import draft_to_link_text
from rcsviz.ui import keeper
from rcsviz.ui.session import Session
from tests.ui.headless import click, opened, show

THREE_ON_TWO = puzzles()["three-on-two"].instance
BEGUN = ScheduleDraft(pieces=[Placed(task=0, start=1, end=3)])
OTHER = ScheduleDraft(pieces=[Placed(task=1, start=0, end=1)])


def test_a_link_opens_a_puzzle_with_an_attempt():
    app = opened()
    app.query_params.update(puzzle="three-on-two", attempt=draft_to_link_text(BEGUN))
    state = show(app, "your-turn")
    assert (state.instance, state.turn.draft) == (THREE_ON_TWO, BEGUN)


def test_each_instance_keeps_its_attempt_also_through_a_reload():
    before = Session()
    before.turn.replace(OTHER)
    first = before.instance
    before.load(THREE_ON_TWO)
    assert before.turn.draft == ScheduleDraft()
    before.turn.replace(BEGUN)
    after = Session(came_by_link=True)
    keeper.restore(after, keeper.packed(before))
    assert (after.turn_at(first).draft, after.turn_at(THREE_ON_TWO).draft) == (OTHER, BEGUN)


def test_an_attempt_from_a_link_is_not_replaced_by_the_tabs():
    before, after = Session(), Session(came_by_link=True)
    before.turn.replace(OTHER)
    after.turn.replace(BEGUN)
    keeper.restore(after, keeper.packed(before))
    assert after.turn.draft == BEGUN


def test_hidden_answers_leave_no_way_to_ask():
    app = opened(THREE_ON_TWO)
    state = show(app, "your-turn")
    assert {"Hint", "Improve mine", "The optimum"} < {button.label for button in app.button}
    state.exercise = "Hand it in by *Friday*."
    show(app, "your-turn")
    assert [button.label for button in app.button] == ["Leave the exercise", "Nothing"]
    assert [text.value for text in [*app.markdown, *app.text]] == ["Hand it in by *Friday*."]


def test_a_bad_file_leaves_the_attempt():
    app = opened(THREE_ON_TWO)
    turn = show(app, "your-turn").turn
    turn.replace(BEGUN)
    turn.file = b"task,start,end\nZ,0,2"
    show(app, "your-turn")
    assert "no task 'Z'" in app.error[0].value
    assert turn.draft == BEGUN


def test_a_large_instance_offers_its_first_tasks():
    app = opened(examples.random_tasks(45, 1))
    show(app, "your-turn")
    assert app.info[0].value == "This instance has 45 tasks, and by hand there is room for 40."
    click(app, "Try its first 40 tasks")
    state = show(app, "your-turn")
    assert (len(state.instance.names), len(app.info)) == (40, 0)
    state.undo()
    assert len(state.instance.names) == 45
