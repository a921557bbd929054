from rcsviz import examples
from rcsviz.figures.runs import convergence as runs
from rcsviz.model.trace import TraceRow


def test_a_negative_error_survives_the_log_axis():
    trace = [TraceRow(k, 0, 2, 1, 0, -1.0, v, 0.1) for k, v in enumerate((0.5, 0.0, -0.2), 1)]
    figure = runs.curves(trace, ["error"], examples.petersen(), "paper").figure()
    assert figure.layout.yaxis.type == "log"
    assert (figure.data[0].y > 0).all()
    assert list(figure.data[0].customdata) == [0.5, 0, -0.2]
