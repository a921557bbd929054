"""How the modules become one script."""

import re
from pathlib import Path

import pytest

import rcsviz
from rcsviz.figures.reports import scripts


@pytest.fixture
def bundle_of(tmp_path, monkeypatch):
    def write_and_bundle(sources):
        for path, source in sources.items():
            (tmp_path / path).parent.mkdir(exist_ok=True)
            (tmp_path / path).write_text(source)
        return scripts.bundle.__wrapped__("main.js")

    monkeypatch.setattr(scripts, "_PACKAGE", tmp_path)
    return write_and_bundle


def test_each_module_comes_once_and_after_those_it_imports(bundle_of):
    bundle = bundle_of(
        {
            "main.js": 'import { two } from "./room/two.js";\nimport {\n  one,\n} from "./one.js";\n',
            "room/two.js": 'import { one } from "../one.js";\nexport function two() {}\nfunction hidden() {}\n',
            "one.js": "/** @type {number} */\nexport const one = 1;\n",
        }
    )
    assert re.findall(r'^modules\["(.*)"\] =', bundle, re.MULTILINE) == ["one.js", "room/two.js", "main.js"]
    assert "return { two };" in bundle
    assert "@type" not in bundle


@pytest.mark.parametrize("line", ["export default 1;", 'import * as all from "./one.js";', "export { one };"])
def test_other_forms_are_refused(bundle_of, line):
    with pytest.raises(SyntaxError, match=re.escape(line)):
        bundle_of({"main.js": f"{line}\n"})


def test_one_script_alone_uses_private_names():
    paths = Path(rcsviz.__file__).parent.rglob("*.js")
    assert [path.name for path in paths if re.search(r"\._\w", path.read_text("utf-8"))] == ["plot_area.js"]
