"""Users' text stays text."""

import pytest

from rcsviz.ui.words import literal


@pytest.mark.parametrize(
    "word", ["**z**", "$a$", ":red[q]", "<b>", "_a_", "[a](b)", "www.a.org", ":smile:", "a@b.org", "#", "`a`", "->"]
)
def test_markup_goes_into_a_code_span(word):
    assert f"` {word} `" in literal(f"Task {word} fails.")
    assert literal("Row 3: 'a' needs 2.5 of it.") == "Row 3: 'a' needs 2.5 of it."
