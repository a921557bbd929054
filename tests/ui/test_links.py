"""Opening a link."""

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from tests.ui.headless import opened, show


@pytest.mark.parametrize(
    "query", [{"instance": "H4sIAAAA"}, {"sample": "../secret"}, {"epsilon": "7"}, {"scaling": "maybe"}]
)
def test_a_bad_link_is_refused_like_a_bad_file(query):
    st.cache_resource.clear()
    app = AppTest.from_file("../../app.py", default_timeout=120)
    app.query_params.update(query)
    app.run()
    assert "link could not be opened" in app.error[0].value
    assert app.session_state["rcsviz"].sample == "cluster"


def test_a_link_cannot_raise_the_operators_limit():
    app = opened()
    app.query_params["time_limit"] = "1e9"
    assert show(app, "solve").settings.time_limit == 3600
