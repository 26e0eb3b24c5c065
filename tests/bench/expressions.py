"""The sections about regular expressions."""

from dataclasses import dataclass

import programs
from growth import MOST_GROWTH, SHORT_TEXT
from harness import BenchError, check_counts, entry
from report import Bar, Table, duration, judge, speed, times, verdict

PEERS = ["PCRE2-JIT", "Hyperscan"]
REGEX = ("regex",)


@dataclass
class Row:
    expression: str
    target: float
    corpus: str = "subtitles-en"
    ignores_case: bool = False

    @property
    def name(self):
        return f"ignore case, {self.expression}" if self.ignores_case else self.expression

    @property
    def options(self):
        return (*REGEX, "ignore-case") if self.ignores_case else REGEX


ROWS = [
    Row("Sherlock Holmes", 1.5),
    Row(r"\bHolmes\b", 1.3),
    Row("Sherlock|Watson|Adler|Lestrade|Moriarty", 1.2),
    Row(r"\w+\s+Holmes", 1.2),
    Row(".*Moriarty.*", 1.2),
    Row(r"[A-Z]\w+ and [A-Z]\w+", 1.2),
    Row(r"\w+\s+Холмс", 1.2, "subtitles-ru"),
    Row("sherlock|watson", 1.2, ignores_case=True),
    Row(r"\w+stone", 1.2, ignores_case=True),
    Row("шерлок|ватсон", 2, "subtitles-ru", ignores_case=True),
    Row(r"\d{4}", 0.8),
    Row(r"\d+:\d\d", 0.8),
    Row(r"[ \t]+$", 0.8),
    Row(r"[\w.]+@\w+\.\w+", 20),
    Row(r"\w+ing\b", 10),
    Row("[a-q][^u-z]{13}x", 10),
    Row(r"\b\w{15,}\b", 5),
    Row(r"\b(\w+) \1\b", 0.9),

    # Nothing in these is rare, or only PCRE2 can run them. They should at least not lose.
    Row(r"\p{L}+", 1),
    Row(r"([a-z]+) ([a-z]+)", 1),
    Row(r"\p{L}+", 1, "subtitles-ru"),
    Row(r"^.*\?$", 1),
    Row(r"(?<=Sherlock )\w+", 1),
    Row(r"\w+(?= Holmes)", 1),
    Row(r"\w+\s+холмс", 1, "subtitles-ru", ignores_case=True),
    Row(r"\w+·福尔摩斯", 1, "subtitles-zh"),
    Row("GG[AT]{3,6}AAT+C", 1, "dna"),
]

# Each with what its text repeats, what ends that, and how many matches each repeat makes.
HOSTILE = [
    (r"^(\w+\s?)+$", "word ", "!", 0),
    (r"begin(.+|\n)+stop", "begin some words\n", "", 0),
    ("(a+)+b.$", "a", "b", 0),
    (r"(x+x+)+y\b", "x", "yz", 0),
    (".*.*=.*;", "a=b ", "", 0),
    ("a.*b|a", "a", "", 1),
    ("(.*)[^A-Z]|[A-Z]", "A", "", 1),
    ("[ab]*a[ab]{20}c$", "aababbbaaabbabaabbbbab", "c.", 0),
]


def against_peers(harness):
    table = Table("Regular expressions: all matches with their groups, in GB/s",
                  ["Expression", "Text", "Matches", "Prepare", "libsearch", *PEERS, "Ratio",
                   "Target", ""], n_labels=2)
    for row in filter(lambda row: harness.wants(row.name), ROWS):
        content = harness.corpora.read(row.corpus)
        peers = harness.race(harness.corpora.store(content), [row.expression],
                             {name: entry(name, row.options) for name in ["libsearch", *PEERS]})
        check_counts(row.name, {name: peers[name].count for name in peers if name != "Hyperscan"})
        ours = peers.pop("libsearch")
        if "Hyperscan" in peers and peers["Hyperscan"].count < ours.count:
            raise BenchError(f"Hyperscan found fewer ends than there are matches on {row.name}")

        ratio = min(peer.seconds for peer in peers.values()) / ours.seconds if peers else None
        table.add(row.name, row.corpus, f"{ours.count:,}", duration(ours.prepare_seconds),
                  speed(len(content), ours.seconds),
                  *(speed(len(content), peers[name].seconds) if name in peers else "-"
                    for name in PEERS), *judge(ratio, row.target))
        if ratio:
            table.bars.append(Bar(row.name, ratio, row.target))
    if table.rows:
        table.notes.append("The ratio is to the faster peer. Hyperscan reports every place where a "
                           "match ends, and neither starts nor groups. A dash: it refuses.")
    return table


def as_program(harness):
    table = programs.make_table("find -cE on 90 MB or more")
    spanning = ROWS[3]

    def add(row, expression, **more):
        arguments = [*["-i"] * row.ignores_case, "-c", expression]
        name = row.name.replace(row.expression, expression)
        if harness.wants(name):
            programs.add_job(harness, table, programs.Job(
                name, lambda: harness.corpora.store(harness.corpora.read(row.corpus), 100),
                ["-E", *arguments], {"rg": arguments}, target=1.5, **more))

    for row in ROWS[1:13]:
        add(row, row.expression.replace(r"\s", " "))
    add(spanning, spanning.expression, inexact=("rg",))
    if table.rows:
        table.notes.append(r"To ripgrep \s is never a line end, so the rows with a space in its "
                           "place are the like ones. In the last, its count is not checked.")
    return table


def growth(harness):
    table = Table(f"Hostile expressions: growth from {SHORT_TEXT:,} bytes",
                  ["Expression", "Time", "10× text", "Target", ""])
    for expression, unit, end, n_each in filter(lambda row: harness.wants(row[0]), HOSTILE):
        seconds = []
        for n_units in SHORT_TEXT // len(unit), 10 * SHORT_TEXT // len(unit):
            ours = harness.race(harness.corpora.store((unit * n_units + end).encode()),
                                [expression], {"ours": entry("libsearch", REGEX)},
                                seconds=harness.seconds / 2)["ours"]
            check_counts(expression, {"libsearch": ours.count, "known": n_each * n_units})
            seconds.append(ours.seconds)
        ratio = seconds[1] / seconds[0]
        table.add(expression, duration(seconds[0]), times(ratio), f"< {times(MOST_GROWTH)}",
                  verdict(ratio < MOST_GROWTH))
    return table
