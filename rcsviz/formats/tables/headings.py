"""The roles that titles suggest. A column gets one only if its cells are of the kind that the role needs."""

from collections import defaultdict
from collections.abc import Mapping

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.contents import Contents, Sample
from rcsviz.formats.tables.people import names_in
from rcsviz.formats.tables.table import Column

MANY = ("ignore", "resource", "people", *titles.LINKED)
"""The roles that any number of columns can have."""
_ASKED_IF_TWICE = ("duration", "release", "delivery")  # whereas any one name or ID will do
_LONGEST_NAME = 5  # words, of a person or a role
_BY_WORD = ("outline", "parent", *titles.LINKED, "active", "milestone", "deadline", "start", "end")


def fits(role: str, contents: Contents) -> bool:
    match role:
        case "task":
            return not contents.has_answers
        case "duration":
            return contents.has_lengths or (contents.has_digits and not contents.has_dates)
        case "release" | "delivery":
            return not contents.has_words or contents.texts[0][0].isdigit()
        case "start" | "end" | "deadline":
            return contents.has_digits
        case "active":
            return contents.has_flags
        case "milestone":
            has_summaries = not titles.SUMMARY_WORDS.isdisjoint(map(str.casefold, contents.texts))
            return contents.has_flags or has_summaries or any(map(titles.names_milestone, contents.texts))
        case "people":
            names = [name for text in contents.texts for name in names_in(text)]
            are_short = 2 * sum(len(name.split()) <= _LONGEST_NAME for name in names) > len(names)
            return contents.has_words and not contents.has_answers and are_short
        case "parent":
            return bool(contents.filled) and not contents.has_answers
        case _:
            return not (role in titles.LINKED and contents.has_answers)


def by_whole_title(sample: Sample, spellings: Mapping[str, str], *, whatever_it_holds: bool = False) -> None:
    by_key: defaultdict[str, list[Column]] = defaultdict(list)
    by_key_without_unit: defaultdict[str, list[Column]] = defaultdict(list)
    for column in sample.free():
        by_key[titles.key(column.title)].append(column)
        by_key_without_unit[titles.with_time_unit(column.title)[0]].append(column)
    for role, words in spellings.items():
        named = [
            (place, column)
            for place, word in enumerate(words.split())
            for column in dict.fromkeys(by_key[word] + (by_key_without_unit[word] if role in titles.TIMED else []))
            if not column.role and (whatever_it_holds or fits(role, sample[column]))
        ]
        if role in ("start", "end"):
            named.sort(key=lambda pair: not sample[pair[1]].has_dates)
        if role in MANY:
            _give(role, [column for _, column in named])
        elif named and not sample.table.having(role):
            best = [column for place, column in named if place == named[0][0]]
            _give(role, _unless_equivalent(sample, best) if role in _ASKED_IF_TWICE else best[:1])


def by_word(sample: Sample) -> None:
    """For the roles that no whole title has claimed."""
    table = sample.table
    for role in _BY_WORD:
        columns = _suggested(sample, role)
        if role in titles.LINKED:
            _links(sample, role, columns)
        elif not table.having(role):
            _give(role, columns[:1])
    _estimates(sample)
    if not table.having("duration"):
        _duration(sample, _suggested(sample, "duration"))
    if not table.having("duration") and not (table.having("start") and table.having("end")):
        _duration(sample, [column for column in sample.open_to_guesses() if _is_work(column, sample[column])])
    if not table.having("people") and (columns := _suggested(sample, "people")):
        recurring = [column for column in columns if _has_few_names(sample[column])]  # unlike a list of tools
        best = _without_number((recurring or columns)[0].title)
        _give("people", [column for column in columns if _without_number(column.title) == best])


def _has_few_names(contents: Contents) -> bool:
    return len({name.casefold() for text in contents.texts for name in names_in(text)}) <= len(contents.texts)


def _without_number(title: str) -> str:
    return titles.key(title).rstrip("0123456789")


def names_by_word(sample: Sample) -> list[Column]:
    columns = _suggested(sample, "task")
    return [column for column in columns if sample[column].has_words and not titles.identifies(column.title)]


def group_by_word(sample: Sample) -> None:
    if not sample.table.having("group"):
        _give("group", [column for column in _suggested(sample, "group") if sample[column].has_words][:1])


def as_last_resort(sample: Sample) -> None:
    """'Actual duration' will do where there is no other. So will a duration that cannot be read: it gets its error."""
    timed = {role: titles.TASK_TITLES[role] for role in ("duration", "start", "end")}
    by_whole_title(sample, timed, whatever_it_holds=True)
    for role in timed:
        columns = [column for column in sample.free() if titles.suggests(column.title, role)]
        if not sample.table.having(role):
            _give(role, [column for column in columns if fits(role, sample[column]) or role == "duration"][:1])


def _suggested(sample: Sample, role: str) -> list[Column]:
    """The likeliest first."""
    columns = [
        column
        for column in sample.free()
        if titles.suggests(column.title, role) and not sample.has_capacity(column) and fits(role, sample[column])
    ]
    if role == "milestone":  # a column of types must name one, since its 1 and 0 could mean anything
        return [column for column in columns if not (_is_aside(column) and sample[column].has_flags)]
    if role != "outline":
        columns = [column for column in columns if not _is_aside(column)]
    if role in ("start", "end", "deadline"):  # not 'Front end' or 'Weeks to finish'
        columns = [column for column in columns if _holds_moments(column, sample[column], role)]
    return sorted(columns, key=lambda column: titles.rank(column.title, role) or 0)


def _is_aside(column: Column) -> bool:
    return titles.suggests(column.title, "aside")


def _holds_moments(column: Column, contents: Contents, role: str) -> bool:
    if contents.has_moments or not contents.has_lengths:
        return True
    words = titles.words_of(column.title)
    others = [word for word in words if not titles.suggests(word, role) and not titles.time_unit_in(word)]
    return all(word.startswith(("month", "mes", "mois", "monat", "date", "plan", "de", "nr", "no")) for word in others)


def _links(sample: Sample, role: str, columns: list[Column]) -> None:
    """'Predecessor 2' adds to the links. 'Predecessor names' beside 'Predecessors' only repeats them."""
    for column in columns:
        words = [word for word in titles.words_of(column.title) if not word.isdecimal()]
        repeats_links = len(words) > 1 and bool(sample.table.having(role))
        is_sure = any(word.startswith(role.removesuffix("s")) for word in words)
        if "details" in words and is_sure:  # Primavera has the kinds and the lags there
            _give("ignore", [other for other in sample.table.having(role) if not other.assigned])
            column.role = role
        elif repeats_links or "number" in words:
            column.role = "ignore"
        elif is_sure:  # any other word needs cells that name tasks
            column.role = role


def _estimates(sample: Sample) -> None:
    """Of three estimates, the most likely one is the duration. Beside a further duration they are not needed."""
    lows, highs = (
        [column for column in sample.table.having("", "duration") if _is_estimate(sample, column, role)]
        for role in ("optimistic", "pessimistic")
    )
    if not lows or not highs or lows[0] is highs[0]:
        return
    low, high = lows[0], highs[0]
    beside = sample.table.columns[min(low.index, high.index) + 1 :][:2]
    likely = next((column for column in beside if column is not high and column.role in ("", "duration")), None)
    if likely is None or not sample[likely].has_lengths:
        return
    if all(column in (low, likely, high) for column in sample.table.having("duration")):
        low.role, likely.role, high.role = "optimistic", "duration", "pessimistic"


def _is_estimate(sample: Sample, column: Column, role: str) -> bool:
    if column.assigned or _is_aside(column) or not titles.suggests(column.title, role):
        return False
    return sample[column].has_lengths and not sample.has_capacity(column)


def _is_work(column: Column, contents: Contents) -> bool:
    speaks_of_time = titles.suggests(column.title, "work") or bool(titles.time_unit_in(column.title))
    return speaks_of_time and contents.has_lengths


def _duration(sample: Sample, columns: list[Column]) -> None:
    planned = [column for column in columns if titles.suggests(column.title, "planned")]
    _give("duration", _unless_equivalent(sample, planned or columns))


def _unless_equivalent(sample: Sample, columns: list[Column]) -> list[Column]:
    """Only the first, if the others say the same in other units. Several with one role lead to a question."""
    units = {titles.time_unit_in(column.title) for column in columns}
    if len(units) == len(columns) and "" not in units:
        return columns[:1]
    return [column for column in columns if column is columns[0] or sample[column].cells != sample[columns[0]].cells]


def _give(role: str, columns: list[Column]) -> None:
    for column in columns:
        column.role = role
