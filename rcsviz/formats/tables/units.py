"""The units that tables use for times and amounts, and cells that carry one."""

import re
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import Cell, is_computed, is_number

SECONDS: dict[str, int | Fraction] = {
    "ms": Fraction(1, 1000),
    "s": 1,
    "min": 60,
    "h": 3_600,
    "d": 86_400,
    "weeks": 604_800,
    "months": 2_592_000,
}
"""Round the clock. A plan's days are shorter: see `Week`."""
_TIME_SPELLINGS = {
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds sek sekunde sekunden secondes segundos",
    "min": "min mins minute minutes minuten minutos mm:ss m:ss",
    "h": "h hr hrs hour hours ehr ehrs std stunde stunden heure heures hora horas ore uur ч час часа "
    "часов 小时 時間 h:mm hh:mm h:mm:ss hh:mm:ss",
    "d": "d dy dys day days ed eday edays workdays wd tag tage tagen j jr jrs jour jours día días dia "
    "dias giorno giorni dag dagen dagar dni hari gün д дн день дня дней 天 日 일",
    "weeks": "w wk wks week weeks woche wochen semaine semaines semana semanas "
    "ewk ewks sem settimana settimane weken veckor minggu нед неделя недели недель 周 週 주",
    "months": "mo mon mons month months monat monate mois mes mês meses mese mesi мес 个月",
}
TIME_UNITS = {word: unit for unit, words in _TIME_SPELLINGS.items() for word in words.split()}


class Scale(NamedTuple):
    family: str
    factor: int | Fraction


SCALES = {
    **{unit: Scale("memory", 1024**power) for power, unit in enumerate(("B", "KB", "MB", "GB", "TB", "PB"))},
    **{unit: Scale("power", 1000**power) for power, unit in enumerate(("W", "kW", "MW"))},
    **{unit: Scale("rate", 1000**power) for power, unit in enumerate(("kbps", "Mbps", "Gbps"))},
    **{unit: Scale("mass", 1000**power) for power, unit in enumerate(("kg", "tonnes"))},
    "%": Scale("share", Fraction(1, 100)),
}
_AMOUNT_UNITS = {
    **{unit.casefold(): unit for unit in SCALES},
    **{prefix + end: f"{prefix.upper()}B" for prefix in "kmgtp" for end in ("", "i", "ib", "o")},
    **{"bytes": "B", "mbit/s": "Mbps", "gbit/s": "Gbps", "percent": "%"},
}

_NUMBER = r"[0-9][0-9.,'’ ]*?(?:[eE][+-]?[0-9]+)?|[.,][0-9]+"
_TERM = re.compile(rf"\s*({_NUMBER}) ?([^\W\d_]+)\.?\??,?")
_ISO_MARKS = re.compile(r"^P(?=[0-9T])([^T]*)T?")  # the P and the T of P1DT2H
_CLOCK = re.compile(r"\s*(?:([0-9]{1,9})-)?([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?(?:[.,]([0-9]{1,9}))?")
_AMOUNT = re.compile(rf"({_NUMBER})( ?)([^\W\d_]+(?:/s)?|%)")


def time_unit(word: str) -> str | None:
    return TIME_UNITS.get(word.casefold().strip("()[]. "))


def amount_unit(word: str) -> str | None:
    return _AMOUNT_UNITS.get(word.casefold().strip("()[] "))


class Term(NamedTuple):
    number: Cell
    unit: str


def time_terms(cell: Cell, clock: str = "h") -> list[Term] | None:
    """The parts of a time such as '2h 30min', 'PT2H' or '1-02:00:00'. '1:30' starts with the unit `clock`."""
    text = _ISO_MARKS.sub(r"\1", str(cell))
    terms = []
    position = 0
    while match := _TERM.match(text, position):
        number, word = match.groups()
        unit = "min" if word.casefold() == "m" else time_unit(word)
        is_months = word == "M" and re.fullmatch(r"P[^T]*", str(cell))
        if unit is None or is_months:
            return None
        terms.append(Term(number.strip(), unit))
        position = match.end()
    rest = text[position:]
    if match := _CLOCK.fullmatch(rest):
        return terms + _clock_terms(match, clock)
    if terms and terms[-1].unit == "h" and re.fullmatch("[0-5][0-9]", rest):  # 2h30
        return [*terms, Term(rest, "min")]
    return terms if terms and not rest else None


def _clock_terms(match: re.Match[str], clock: str) -> list[Term]:
    days, first, second, third, decimals = match.groups()
    leading = int(first) + 24 * int(days or 0)
    last = float(f"{third or second}.{decimals or 0}")
    if third:
        return [Term(leading, "h"), Term(int(second), "min"), Term(last, "s")]
    if days or clock == "h":
        return [Term(leading, "h"), Term(last, "min")]
    return [Term(leading, "min"), Term(last, "s")]


class Amount(NamedTuple):
    number: Cell
    unit: str  # one of SCALES, "m" if that is all there is to go by, or any word after a space
    per: str = ""  # Slurm's memory is for each "n"ode or each "c"ore


def amount_of(cell: Cell) -> Amount | None:
    """A number with a unit, such as '4G', '512 MiB', '4Gn', '50%' or '3 people'."""
    match = _AMOUNT.fullmatch(cell) if isinstance(cell, str) else None
    if match is None or not is_number(match[1].strip()):
        return None
    number, space, word = match[1].strip(), match[2], match[3]
    if word == "m":
        return Amount(number, word)
    if re.fullmatch("[KMGT]?[nc]", word) and (len(word) > 1 or number == "0"):
        return Amount(number, amount_unit(word[:-1]) or "MB", word[-1])
    if unit := amount_unit(word):
        return Amount(number, unit)
    return Amount(number, word) if space and len(word) > 1 else None


def is_quantity(cell: Cell) -> bool:
    """A number, with or without a unit."""
    return is_number(cell) or is_computed(cell) or bool(amount_of(cell) or time_terms(cell))
