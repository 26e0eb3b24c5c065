"""The sections about the library on one thread."""

import json
import unicodedata

import cases
from harness import check_counts, entry
from machine import LIBRARY_PEERS
from report import Bar, Table, duration, judge, speed, times

# Every strategy runs on this much of a text, and the fastest few go on to the whole of it.
HEAT_LENGTH = 32768
N_FINALISTS = 3


def race_peers(harness, case, text, mode="warm"):
    """Our timing, the ceiling's and the peers', with the counts checked."""
    entries = {name: entry(name, case.options) for name in ["libsearch", "memchr", *LIBRARY_PEERS]}
    timings = harness.race(text, case.patterns, entries, mode)
    ceiling = timings.pop("memchr")
    counts = {name: timing.count for name, timing in timings.items()}

    if "Hyperscan" in counts:
        # It reports overlapping matches.
        overlapping = harness.race(
            text, case.patterns, {"ours": entry("libsearch", [*case.options, "overlap"])},
            seconds=0)["ours"]
        check_counts(case.name, {"libsearch, overlapping": overlapping.count,
                                 "Hyperscan": counts.pop("Hyperscan")})
    check_counts(case.name, counts)
    return timings.pop("libsearch"), ceiling, timings


def find_fastest(timings):
    return min(timings, key=lambda name: timings[name].seconds, default=None)


def against_peers(harness):
    table = Table("The library: all matches with positions, query prepared, in GB/s",
                  ["Case", "Text", "Matches", "Prepare", "libsearch", *LIBRARY_PEERS, "memchr",
                   "Ratio", "Target", ""], n_labels=2)
    for case in cases.select(harness):
        text = case.store_text(harness.corpora)
        size = text.stat().st_size
        ours, ceiling, peers = race_peers(harness, case, text)
        ratio = peers[find_fastest(peers)].seconds / ours.seconds if peers else None
        table.add(case.name, case.corpus, f"{ours.count:,}", duration(ours.prepare_seconds),
                  speed(size, ours.seconds),
                  *(speed(size, peers[name].seconds) if name in peers else "-"
                    for name in LIBRARY_PEERS),
                  speed(size, ceiling.seconds), *judge(ratio, case.target))
        if ratio:
            table.bars.append(Bar(case.name, ratio, case.target))
    if table.rows:
        table.notes.append("The ratio is to the fastest peer. A dash: that peer is missing, or "
                           "cannot do that search. memchr, for an absent byte, is the ceiling.")
    return table


def count_in_nfc(harness, case):
    """Canonical equivalence is exact matching in NFC, where no mark follows the match."""
    text = unicodedata.normalize("NFC", harness.corpora.read(case.corpus).decode())
    timings = harness.race(harness.corpora.store(text.encode()), case.patterns,
                           {"ours": entry("libsearch", case.options)}, seconds=0)
    return timings["ours"].count * case.copies


def cost_of_defaults(harness):
    table = Table("With canonical equivalence and any line end, in GB/s",
                  ["Case", "With", "Without", "Ratio", "Target", ""])
    for case in cases.select(harness):
        text = case.store_text(harness.corpora)
        size = text.stat().st_size
        timings = harness.race(text, case.patterns, {
            "with": entry("libsearch", case.options + cases.DEFAULTS),
            "without": entry("libsearch", case.options)})
        on, off = timings["with"], timings["without"]
        check_counts(case.name, {"canonical": on.count, "in NFC": count_in_nfc(harness, case)})
        table.add(case.name, speed(size, on.seconds), speed(size, off.seconds),
                  *judge(off.seconds / on.seconds, 0.9))
    return table


def race_strategies(harness, case, text, ids, seconds=None):
    timings = harness.race(text, case.patterns, {
        "auto": entry("libsearch", case.options),
        **{name: entry("libsearch", case.options, name) for name in ids}}, seconds=seconds)
    check_counts(case.name, {name: timing.count for name, timing in timings.items()})
    return timings.pop("auto"), timings


def against_strategies(harness):
    table = Table("The planner's choice against the best strategy: medians, in GB/s",
                  ["Case", "Best strategy", "auto", "Best", "Ratio", "Target", ""], n_labels=2)
    listing = harness.run([harness.tool, "strategies", "--json"])
    strategies = [json.loads(line) for line in listing.splitlines()]
    indexers = [strategy["id"] for strategy in strategies if "index" in strategy["capabilities"]]
    ids = [strategy["id"] for strategy in strategies if strategy["id"] not in indexers]
    for case in cases.select(harness):
        start = harness.corpora.store(harness.corpora.cut(case.corpus, HEAT_LENGTH))
        _, heat = race_strategies(harness, case, start, ids, harness.seconds / 50)
        finalists = sorted(heat, key=lambda name: heat[name].seconds)[:N_FINALISTS]

        text = case.store_text(harness.corpora)
        size = text.stat().st_size
        auto, final = race_strategies(harness, case, text, finalists)
        # These are often the same code, and one lucky turn would decide between their best times.
        best = min(final, key=lambda name: final[name].median_seconds)
        ours, theirs = auto.median_seconds, final[best].median_seconds
        table.add(case.name, best, speed(size, ours), speed(size, theirs),
                  *judge(theirs / ours, 0.9))
    if table.rows and indexers:
        table.notes.append("Left out, since repeated runs would not count building an index of the "
                           f"text: {', '.join(indexers)}.")
    return table


def add_times(table, name, ours, peers):
    table.add(name, duration(ours.seconds),
              *(duration(peers[peer].seconds) if peer in peers else "-" for peer in LIBRARY_PEERS),
              times(peers[find_fastest(peers)].seconds / ours.seconds) if peers else "-")


def first_search(harness):
    table = Table("A first search: sampling the text, preparing and searching",
                  ["Case", "libsearch", *LIBRARY_PEERS, "Ratio"])
    for case in cases.select(harness):
        ours, _, peers = race_peers(harness, case, case.store_text(harness.corpora), "first")
        add_times(table, case.name, ours, peers)
    return table


def small_texts(harness):
    table = Table("Small texts: the time of one search",
                  ["Case", "libsearch", *LIBRARY_PEERS, "Ratio"])
    for mode, mode_name in [("warm", "prepared"), ("first", "first search")]:
        for length, length_name in [(100, "100 bytes"), (4096, "4 KB")]:
            for pattern in ["Sherlock Holmes", "the"]:
                case = cases.Case(f"{pattern}, {length_name}, {mode_name}", "subtitles-en",
                                  [pattern], target=0)
                if harness.wants(case.name):
                    text = harness.corpora.store(harness.corpora.cut(case.corpus, length, 0.5))
                    ours, _, peers = race_peers(harness, case, text, mode)
                    add_times(table, case.name, ours, peers)
    return table
