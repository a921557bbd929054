"""Checking a class's files on Your turn."""

from rcsviz import examples
from rcsviz.examples.puzzles import puzzles
from rcsviz.ui.pages.your_turn import marking
from tests.ui.headless import click, labelled, opened, show

THREE_ON_TWO = puzzles()["three-on-two"].instance
HANDED_IN = {
    "crowded.csv": b"task,start,end\nA,0,2\nB,0,2\nC,0,2",
    "best.csv": b"task,start,end\nA,0,2\nB,1,3\nC,0,1\nC,2,3",
    "Uncut.csv": b"task,start,end\nA,0,2\nB,0,2\nC,2,4",
    "letter.txt": b"Dear lecturer",
}


def marked(instance, files, **query):
    app = opened(instance)
    app.query_params.update(query)
    marking.take(show(app, "your-turn"), list(files.items()))
    return app, show(app, "your-turn")


def test_each_file_has_a_row():
    app, _ = marked(THREE_ON_TWO, HANDED_IN)
    table = app.dataframe[0].value.set_index("file")
    assert list(table["verdict"].items()) == [
        ("best.csv", "valid"),
        ("crowded.csv", "1 violation"),
        ("letter.txt", "unreadable"),
        ("Uncut.csv", "valid"),
    ]
    assert table["% above the optimum"].dropna().tolist() == [0, 33.3]
    click(app, "Close the table")
    assert not app.dataframe


def test_files_open_on_the_board_one_after_the_other():
    app, state = marked(THREE_ON_TWO, HANDED_IN)
    marking.open_row(state, 1)
    show(app, "your-turn")
    assert max(piece.end for piece in state.turn.draft.pieces) == 2
    click(app, "Next file")  # past the one that cannot be read
    assert max(piece.end for piece in state.turn.draft.pieces) == 4
    assert labelled(app.button, "Next file").disabled
    click(app, "Back to the table")
    assert len(app.dataframe[0].value) == len(HANDED_IN)


def test_latecomers_join_the_table_even_under_the_same_name():
    app, state = marked(THREE_ON_TWO, HANDED_IN)
    marking.take(state, [("best.csv", HANDED_IN["Uncut.csv"])])
    show(app, "your-turn")
    assert app.dataframe[0].value.query("file == 'best.csv'")["makespan"].tolist() == [3, 4]


def test_colourings_have_rows_too():
    app, _ = marked(examples.cycle(5), {"three.csv": b"vertex,colour\n1,a\n2,b\n3,a\n4,b\n5,c"})
    [row] = app.dataframe[0].value.to_dict("records")
    assert (row["verdict"], row["colours"], row["% above the optimum"]) == ("valid", 3, 20)


def test_during_an_exercise_the_table_keeps_the_optimum_to_itself():
    app, _ = marked(THREE_ON_TWO, HANDED_IN, exercise="")
    assert not [title for title in app.dataframe[0].value if "%" in title]
    assert [text.value for text in app.markdown] == ["**4 files checked.**"]


def test_a_file_opens_for_an_instance_that_fits_no_board():
    instance = examples.cycle(62)
    rows = "".join(f"{name},{place % 2}\n" for place, name in enumerate(instance.names))
    app, state = marked(instance, {"two.csv": f"vertex,colour\n{rows}".encode()})
    marking.open_row(state, 0)
    show(app, "your-turn")
    assert any("valid" in text.value for text in app.markdown)
