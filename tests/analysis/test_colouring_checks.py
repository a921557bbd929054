import io
import random
from itertools import combinations

import pandas as pd
import pytest

import rcsviz
from rcsviz import ColoringInstance, InputError, Vertex, check_colouring, examples
from rcsviz.analysis.audit import check_colours, comparison
from tests.support import graph_instance

C5 = examples.sample("c5")
HALVES = [(str(vertex + 1), (2 * vertex + k) % 5 + 1) for vertex in range(5) for k in range(2)]


def table(header, rows, mark=","):
    return "\n".join([header, *(mark.join(map(str, row)) for row in rows)]).encode()


@pytest.mark.parametrize("seed", range(40))
def test_the_verdict_is_that_of_the_definition(seed):
    graph, draw = graph_instance(seed, 7), random.Random(seed)
    weights = {colour: draw.choice([0.5, 1, 7]) for colour in "abcdefgh"}
    held = {name: draw.sample(list(weights), draw.randint(0, 2)) for name in graph.names}
    check = check_colours(graph, [(name, colour, weights[colour]) for name in held for colour in held[name]])
    needs = {vertex.name: vertex.weight for vertex in graph.vertices}
    short = sum(sum(map(weights.get, held[name])) < needs[name] for name in held)
    clashes = sum(len(set(held[a]) & set(held[b])) for a, b in graph.edges if needs[a] and needs[b])
    assert len(check.violations) == short + clashes
    assert check.objective == sum(weights[colour] for colour in set().union(*held.values()))


@pytest.mark.parametrize(
    "source",
    [
        table("vertex,colour", HALVES),
        table("", HALVES),
        table("Node,Color,Weight", [(*row, "1/2") for row in HALVES]),
        table("My answer\n\nfarbe;knoten;gewicht", [(colour, vertex, "0,5") for vertex, colour in HALVES], ";"),
        table("vertex,colour,weight", [(*row, 0.5 if k < 5 else "") for k, row in enumerate(HALVES)]),
        table("vertex,colours", [(1, "1 2"), (2, '"3, 4"'), (3, "5+1"), (4, "2;3"), (5, '"{4,5}"')]),
        table("vertex,colour 1,colour 2", [(1, 1, 2), (2, 3, 4), (3, "5.", 1.0), (4, "2.0E+00", "３"), (5.0, 4, 5)]),
        pd.DataFrame(HALVES, columns=["vertex", "colour"]),
    ],
)
def test_five_half_colours_however_they_are_written(source):
    check = check_colouring(C5, source)
    assert (check.objective, check.colours, check.violations) == (2.5, 5, ())


def test_a_workbook_and_rcsvizs_own_export(tmp_path):
    file = io.BytesIO()
    with pd.ExcelWriter(file) as workbook:
        pd.DataFrame({"note": ["see the next sheet"]}).to_excel(workbook, sheet_name="Cover")
        pd.DataFrame(HALVES, columns=["vertex", "colour"]).to_excel(workbook, sheet_name="Colours")
    assert check_colouring(C5, file.getvalue()).objective == 2.5
    for name in ("best.csv", "best.xlsx"):
        rcsviz.save(rcsviz.solve(examples.sample("junction")), tmp_path / name)
        check = rcsviz.check_schedule(examples.sample("junction"), tmp_path / name)
        assert (check.objective, check.violations) == (65, ())


def test_a_colour_weighs_as_much_as_its_heaviest_vertex():
    path = ColoringInstance([Vertex("a", 3), Vertex("b", 2), Vertex("c", 1)], [("a", "b"), ("b", "c")])
    check = check_colouring(path, b"vertex,colour\nA,light blue\nb,red\nc,Light Blue")
    assert (check.objective, check.colours, check.violations) == (5, 2, ())


def test_faults_are_told_in_a_graphs_words():
    check = check_colouring(C5, b"vertex,colour,weight\n1,red,1\n2,red,1\n3,blue,0.5\n4,green,1\n5,#N/A,")
    assert {violation.sentence for violation in check.violations} == {
        "1 and 2 are neighbours, and both have colour red.",
        "3 gets 50.0% of the colour that it needs.",
        "5 has no colour.",
    }


def test_rounded_thirds_count_as_thirds_and_less_does_not():
    ring = examples.cycle(7)
    rows = [(name, (3 * vertex + k) % 7) for vertex, name in enumerate(ring.names) for k in range(3)]
    check = check_colouring(ring, table("vertex,colour,weight", [(*row, 0.33) for row in rows]))
    assert (check.objective, check.violations, len(check.notices)) == (pytest.approx(7 / 3), (), 1)
    for weight in (0.3, 0.32):
        short = check_colouring(ring, table("vertex,colour,weight", [(*row, weight) for row in rows]))
        assert len(short.violations) == 7


def test_the_comparison_says_when_whole_colours_can_do_no_better():
    best = rcsviz.solve(C5)
    three = check_colours(C5, zip("12345", "ababc", [None] * 5, strict=True))
    assert comparison(three, best) == (
        "Yours takes 3, the best 2.5 with fractions of colours. Yours is valid, with 3 colours, and 20.0% heavier. "
        "With one colour to a vertex, no less will do."
    )
    assert comparison(check_colours(C5, zip("12345", "abcdb", [None] * 5, strict=True)), best).endswith("heavier.")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"", "empty"),
        (b"who,what\nx,y", "needs the columns 'vertex' and 'colour'"),
        (b"vertex,colour", "No row"),
        (b"vertex,colour\n1,a\n9,b", "Row 3: the graph has no vertex '9'"),
        (b"vertex,colour\n1,a\n2,b,c\n3,a", "Row 3 has more cells"),
        (b"vertex,colour,weight\n1,a,-1", "Row 2, the weight: '-1' is negative"),
        (b"vertex,colour,weight\n1,a,much", "Row 2, the weight: 'much' is not a number"),
        (b"vertex,colour,weight\n1,a,1\n1,a,2", "twice, with different weights"),
    ],
)
def test_bad_tables_name_the_place_and_the_cause(source, words):
    with pytest.raises(InputError, match=words):
        check_colouring(C5, source)


def test_every_clash_of_a_clique_is_found():
    names = "abcde"
    clique = ColoringInstance(list(map(Vertex, names)), list(combinations(names, 2)))
    assert len(check_colours(clique, [(name, "red", None) for name in names]).violations) == 10
