"""What the titles of columns and the labels of rows suggest. `roles.py` weighs that against the cells."""

import re
import unicodedata
from functools import lru_cache

from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.units import amount_unit, time_unit
from rcsviz.model import ResourceInstance

ROLES = {
    "task": "Name",
    "duration": "Duration",
    "resource": "Resource",
    "people": "People",
    "predecessors": "Waits for",
    "successors": "Comes before",
    "release": "Release",
    "delivery": "Delivery",
    "preemptible": "Preemptible",
    "group": "Group",
    "id": "ID",
    "start": "Start",
    "end": "End",
    "deadline": "Deadline",
    "optimistic": "Optimistic",
    "pessimistic": "Pessimistic",
    "submit": "Submit time",
    "outline": "Outline",
    "parent": "Part of",
    "milestone": "Milestone",
    "active": "Active",
    "processors": "Processors",
    "ignore": "Not used",
}
"""Each with its name in the dashboard."""
TIMED = ("duration", "release", "delivery", "start", "end", "deadline", "optimistic", "pessimistic", "submit")
LINKED = tuple(role for relation in ResourceInstance.relations for role in relation.roles)

NOT_PREEMPTIBLE = "nonpreemptible nonpreemptive notpreemptible nopreemption uninterruptible uninterrupted nosplit"
YES = {"yes", "y", "true", "t", "1", "x", "✓", "ja", "j", "wahr", "oui", "si", "sí", "sim", "vrai", "да"}
NO = {"no", "n", "false", "f", "0", "nein", "falsch", "non", "não", "nee", "nej", "faux", "нет"}
MILESTONE_WORDS = {"milestone", "meilenstein", "jalon", "hito", "marco", "веха"}
SUMMARY_WORDS = {"summary", "summary task", "group", "project", "epic", "sammelvorgang"}
EVERYBODY = {"all", "everyone", "everybody", "all members", "whole team", "both", "alle", "tous", "todos", "tutti"}
NOBODY = {
    "unassigned",
    "not assigned",
    "nobody",
    "tbd",
    "tba",
    "tbc",
    "na",
    "nan",
    "null",
    "?",
    "todo",
    "to be determined",
}

_COUNTERS = "index idx no nr num row rownumber unnamed0"
# Within a role, earlier spellings win: in a table with both, "task" holds the names and "job" the groups.
TASK_TITLES = {
    "task": "task taskname jobname name job activity activityname vertex node aufgabe vorgang "
    "vorgangsname tâche tarea summary title taskid jobid activityid item label operation id",
    "duration": "duration processingtime runtime executiontime dauer durée duracion duración dur pj p "
    "elapsedraw originalduration atcompletionduration elapsed elapsedtime time length hours minutes "
    "seconds days weeks stunden tage",
    "release": "release releasetime releasedate rj arrival arrivaltime ready readytime earlieststart",
    "delivery": "delivery deliverytime qj tail",
    "id": f"id taskid jobid jobidraw activityid uid uniqueid key issuekey {_COUNTERS}",
    "group": "group project projectname projekt projet job jobname user username jobuser account phase",
    "outline": "outlinenumber wbs outlinelevel outline",
    "start": "start starttime startingtime startdate begin begindate from beginn anfang",
    "end": "end endtime finishtime stoptime enddate finish finishdate stop to ende",
    "deadline": "deadline due duedate deliverydate",
    "submit": "submit submittime submissiontime submitted",
    "predecessors": "predecessors predecessor pred preds after dependson depends dependencies dependency "
    "deps waitsfor prerequisites prerequisite requires blockedby follows precededby precedence "
    "precedences vorgänger abhängigvon prédécesseurs antécédents predecesoras predecesores",
    "successors": "successors successor succ before precedes followedby nachfolger successeurs sucesoras sucesores",
    "preemptible": "preemptible preemptable preemptive preemption interruptible canbeinterrupted caninterrupt canpause "
    f"splittable cansplit unterbrechbar {NOT_PREEMPTIBLE}",
}
# Single words of a title, without accents. A star stands for any ending. A column gets the first role that fits.
_STEMS = {
    "outline": "wbs outline* gliederung* psp edt eap esquema",
    "parent": "parent* ubergeordnet* padre",
    "predecessors": "predec* pred preds preced* depend* prereq* prev* anteced* antecess* antecesor* anterior* "
    "vorganger* blocked needs предшеств* завис* 依赖* 前置* 先行* 선행*",
    "successors": "succes* sucesor* sucessor* nachfolg* blocks",
    "active": "active aktiv actif activo ativo enabled inactive",
    "milestone": " ".join(MILESTONE_WORDS) + " milestones type kind typ tipo",
    "deadline": "deadline* due echeance* frist* fallig* prazo limite vencimiento scadenza",
    "start": "start* begin* debut inicio inizio comienzo anfang* начал* mulai inizi* 开始* 開始* 시작*",
    "end": "end ends ending ende enddat* endtime finish* fin fim fine final termino slut* eind* selesai "
    "conclus* оконч* заверш* конец 结束* 終了* 종료*",
    "optimistic": "optimis* otimis* ottimis* best min minimum a o to",
    "pessimistic": "pessimis* pesimis* worst max maximum b p tp",
    "duration": "dura* duree* dauer* duur длительн* продолжит* 工期* 期間* 기간*",
    "people": "resource* ressource* recurso* risors* assign* asignad* zugewiesen owner* respons* "
    "verantwort* zustandig* ansvar* encargad* who wer person* people member* staff employee* worker* "
    "developer* dev bearbeiter mitarbeiter pic lead coordina* team equip* crew role rol rolle machine исполнит* "
    "ответств* ресурс* 负责* 担当* 담당* 자원*",
    "task": "name nom nome nombre naam namn task* tache* tarea* tarefa* activi* ativi* attivita aufgabe* title "
    "story descri* beschreibung назван* задач*",
    "group": "phase* fase stage etap* workstream wp section epic",
    "hardware": "cpu* gpu* core* ram mem memory node* proc* thread* disk bandwidth",
    # What lasts or takes effort is a duration too, where no dates give one.
    "work": "est estim* effort* work aufwand time temps tiempo tempo zeit expected likely",
    "planned": "est estim* expected planned plan original likely normal",
    # What no answer needs, and what only describes or follows from another column.
    "aside": "cost* cout* kosten custo* budget* price* prix preco* rate progres* avance* fortschritt complet* done % "
    "percent* pct prio* statu* state estado etat slack float holgura folga marge puffer* actual* real reel* remaining "
    "spent baseline varian* deviation crea* updated modified resolved colo* farbe couleur note* nota* comment* "
    "remark* categor* kategor* type typ tipo risk* lag lags count early late latest es ef ls lf critical crash* url "
    "link label* tag tags mode depart* level sprint version year location email mail initials",
}
VERTEX_TITLES = {"task": TASK_TITLES["task"], "weight": "weight w", "x": "x", "y": "y", "radius": "radius r"}
_ID_WORDS = {"id", "ids", "uid", "uuid", "guid", "key", "code"}

# A table with a job's ID and one of these is a job log. Its plain times are seconds.
LOG_IDS = {"jobid", "jobidraw"}
LOG_MARKS = {"elapsed", "elapsedraw", "alloccpus", "ncpus", "reqcpus", "exitcode", "submissiontime", "stoptime"}
LOG_CORES = (
    "alloccpus",
    "ncpus",
    "reqcpus",
    "requestednumberofprocessors",
    "requestednumberofresources",
    "nbresources",
)
LOG_NODES = ("allocnodes", "nnodes", "reqnodes")
LOG_RESOURCES = {*LOG_CORES, *LOG_NODES, "reqmem"}
# What tells a step from a job in sacct's output: the columns that it fills for only one of them, and Slurm's steps.
LOG_JOBS_ONLY = ("partition", "user", "uid", "group", "gid", "timelimit", "timelimitraw", "qos", "priority")
LOG_STEPS_ONLY = ("ntasks", "maxrss", "averss", "maxvmsize", "avevmsize", "avecpu", "mincpu")
LOG_STEP_NAMES = ("batch", "extern", "interactive")

CAPACITY_LABELS = {"capacity", "capacities", "kapazität", "capacité", "capacidad"}
# These may name a task too.
CAPACITY_WORDS = {
    *CAPACITY_LABELS, "available", "availability", "supply", "limit", "limits", "max", "maximum", "verfügbar",
    "disponible",
}  # fmt: skip
MACHINE_LABELS = {"machines", "numberofmachines", "maschinen", "processors"}
UNIT_LABELS = {"unit", "units", "einheit", "unité"}
SUM_WORDS = {
    "total", "totals", "subtotal", "grandtotal", "sum", "summe", "zwischensumme",
    "gesamt", "gesamtsumme", "ergebnis", "somme", "suma", "totale", "overall",
}  # fmt: skip

_WIDTH = re.compile(
    r"(?:(?:time|t|p)\s*(?:on|[_(])?\s*)?([0-9]{1,9})(?:\.0+)?\s*(?:\)|procs?|processors?|cpus?|cores?)?"
)


def key(title: Cell) -> str:
    """A title without case, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]", "", re.sub(r"\s*[(\[].*", "", str(title).casefold()))


def words_of(title: Cell) -> list[str]:
    return re.findall(r"[^\W_]+|%", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", str(title)).casefold())


@lru_cache(maxsize=4_096)
def rank(title: str, meaning: str) -> int | None:
    """How well a word of the title stands for a role, or another key of `_STEMS`: 0 is best, None not at all."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", title)
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced))
    words = words_of(unicodedata.normalize("NFC", bare))
    for place, stem in enumerate(_STEMS.get(meaning, "").split()):
        if len(stem) <= 2 and stem.isalpha() and meaning in ("optimistic", "pessimistic"):
            fits = key(title) == stem  # the letters of the textbooks
        else:
            fits = any(word == stem or (stem.endswith("*") and word.startswith(stem[:-1])) for word in words)
        if fits:
            return place
    return None


def suggests(title: str, meaning: str) -> bool:
    return rank(title, meaning) is not None


def names_milestone(kind: str) -> bool:
    """Of a task's kind, such as 'Start Milestone'."""
    return not MILESTONE_WORDS.isdisjoint(words_of(kind)[-1:])


def time_unit_in(title: str) -> str:
    """Of a title such as 'Duration (h)', 'Start week' or 'Days needed'."""
    units = (time_unit(word) for word in words_of(title) if len(word) > 3 or word == "day")
    return with_time_unit(title)[1] or next(filter(None, units), "")


def with_time_unit(title: str) -> tuple[str, str]:
    """The key and the unit of a title such as 'Duration (h)', 'release_min', 'run time in s' or 'Days'."""
    if bracketed := re.search(r"[(\[](?:in )?([^)\]]*)", title):
        for word in (bracketed[1], *words_of(bracketed[1])[-1:], key(title)):
            if unit := time_unit(word):
                return key(title), unit
        return key(title), ""
    *stem, last = words_of(title) or [""]
    unit = time_unit(last)
    if not unit or last == "j":  # p_j and r_j
        return key(title), ""
    if stem and stem[-1] == "in":
        stem.pop()
    return "".join(stem) or key(title), unit


def amount_unit_in(title: str) -> str:
    """Of a title such as 'RAM (GB)', 'mem_gb' or 'Load %'. A letter, as in 'Crew B', is seldom a unit."""
    words = words_of(title)
    if len(words) < 2 or (len(words[-1]) == 1 and words[-1] not in "%w"):
        return ""
    return amount_unit(words[-1]) or ""


def identifies(title: str) -> bool:
    """Whether a column with this title, such as 'Issue id' or 'parentID', would name things by their numbers."""
    words = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", title))
    return bool(words) and words[-1] in _ID_WORDS


def numbers_rows(title: str) -> bool:
    """Whether a column with this title would count or identify the rows."""
    return key(title) in ("", *_COUNTERS.split()) or key(title).endswith("id") or title.startswith("column ")


def width_in(title: str) -> int | None:
    """The processor count in a title such as '4' or 'time on 4'."""
    match = _WIDTH.fullmatch(title.casefold())
    is_name = re.fullmatch(r"[pt][0-9]+", title.casefold())  # of a resource, perhaps
    return int(match[1]) if match and not is_name else None
