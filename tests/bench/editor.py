"""The sections about searching in an editor."""

import os
import shutil

from cases import DEFAULTS, IGNORE_CASE
from harness import check_counts, entry
from report import Table, duration, judge, verdict


def store_document(corpora):
    return corpora.store(corpora.cut("subtitles-en", 10_000_000))


def full_count(harness):
    table = Table("An editor's full count, ignoring case, on 10 MB",
                  ["Case", "Matches", "SearchContext", "GtkSourceSearchContext", "Ratio", "Target",
                   ""])
    for pattern in filter(harness.wants, ["Sherlock Holmes", "the", "e"]):
        text = store_document(harness.corpora)
        timings = harness.race(text, [pattern], {
            "ours": entry("context", IGNORE_CASE + DEFAULTS),
            "peer": entry("GtkSourceView", IGNORE_CASE)})
        ours, peer = timings["ours"], timings.get("peer")
        check_counts(pattern, {
            "Python": text.read_bytes().lower().count(pattern.lower().encode()),
            **{name: timing.count for name, timing in timings.items()}})
        table.add(pattern, f"{ours.count:,}", duration(ours.seconds),
                  duration(peer.seconds) if peer else "missing",
                  *judge(peer.seconds / ours.seconds if peer else None, 100))
    return table


def add_window_row(table, name, *milliseconds):
    ours, peer, limit = (None if field == "-" else float(field) / 1000 for field in milliseconds)
    if limit is not None:
        outcome = ["-", f"< {duration(limit)}", verdict(ours < limit)]
    else:
        outcome = judge(peer / ours, 1) if peer is not None else ["-", "-", ""]
    table.add(name, duration(ours), "-" if peer is None else duration(peer), *outcome)


def find_display(table, program):
    """What to run a program that opens a window under; None, with a note, if it cannot run."""
    display = ["xvfb-run", "-a"] if shutil.which("xvfb-run") else []
    if not program.exists():
        table.notes.append("Not measured: the editor was not built.")
    elif not display and not os.environ.get("DISPLAY"):
        table.notes.append("Not measured: there is no display, and xvfb-run is missing.")
    else:
        return display
    return None


def real_window(harness):
    table = Table("The editor's window",
                  ["Case", "search-editor", "GtkSourceSearchContext", "Ratio", "Target", ""])
    program = harness.build / "tests/gui/bench-editor"
    display = find_display(table, program)
    if display is not None:
        for line in harness.run([*display, program, store_document(harness.corpora)]).splitlines():
            if harness.wants(line.split("\t")[0]):
                add_window_row(table, *line.split("\t"))
    return table
