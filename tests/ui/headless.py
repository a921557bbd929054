"""Running the pages without a browser."""

import streamlit as st
from streamlit.testing.v1 import AppTest

from rcsviz.formats.saved.link import to_link_text
from rcsviz.ui import shared_solves
from rcsviz.ui.pages.what_if import QUESTIONS

TOOLS = {tool: question for question, tools in QUESTIONS.items() for tool in tools}


def script():
    import streamlit as st

    from rcsviz.ui import links
    from rcsviz.ui.pages import instance, learn, schedule, solve, what_if, your_turn
    from rcsviz.ui.session import session

    if "rcsviz" not in st.session_state:
        links.open_link(session())
    pages = {"instance": instance, "solve": solve, "schedule": schedule, "what-if": what_if, "learn": learn}
    pages["your-turn"] = your_turn
    pages[st.session_state["page"]].show()


def opened(instance=None):
    st.cache_resource.clear()
    shared_solves._solves.clear()
    app = AppTest.from_function(script, default_timeout=120)
    if instance is not None:
        app.query_params["instance"] = to_link_text(instance)
    return app


def show(app, page, **widgets):
    app.session_state["page"] = page
    for key, value in widgets.items():
        app.session_state[key.replace("_", "-")] = value
    app.run()
    state = app.session_state["rcsviz"]
    awaited = []
    # A job that is done by now may have been running while the page was drawn, and its answer may start another.
    while new_jobs := [job for job in jobs_of(state) if job not in awaited]:
        assert all(job.wait(120) for job in new_jobs)
        awaited += new_jobs
        app.run()
    assert [error.stack_trace for error in app.exception] == []
    return state


def what_if(app, tool):
    app.session_state[f"what-if-{TOOLS[tool]}"] = tool
    state = show(app, "what-if", what_if_question=TOOLS[tool])
    assert state.question == tool
    return state


def jobs_of(state):
    jobs = list(state.jobs.values())
    if state.run:
        jobs.append(state.run.job)
    return jobs


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def click(app, label):
    labelled(app.button, label).click().run()


def paste(app, text):
    show(app, "instance", instance_tool="upload", pasted=text)
    click(app, "Read the pasted text")
