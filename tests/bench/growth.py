"""The sections that show time and memory staying in proportion."""

import json
import re
import subprocess
import time
from pathlib import Path

from cases import DEFAULTS
from folding import fold
from harness import BenchError, check_counts, entry
from report import Table, duration, speed, times, verdict

SHORT_TEXT = 500_000
SHORT_PATTERN = 100

# Linear is 10 and quadratic is 100. The longer text also falls out of a cache.
MOST_GROWTH = 20

# From two letters and a length: what the text repeats, and the pattern.
SHAPES = {
    "a…ab in a…": lambda a, b, n: (a, a * (n - 1) + b),
    "ba…a in a…": lambda a, b, n: (a, b + a * (n - 1)),
    "a…a in a…": lambda a, b, n: (a, a * n),
    "a…a in (a…ab)…": lambda a, b, n: (a * (n - 1) + b, a * n),
    "ab…ba…ab in (ab)…": lambda a, b, n: (a + b, (a + b) * (n // 4) + b + a + (a + b) * (n // 4)),
}

FOLDINGS = {
    "exact": ("ab", ()),
    "ignore case": ("ks", ("ignore-case", *DEFAULTS)),
    "ignore case, Cyrillic": ("жд", ("ignore-case", *DEFAULTS)),
    "ignore accents": ("éa", ("ignore-case", "ignore-accents", *DEFAULTS)),
}


def time_search(harness, name, text, pattern, options):
    ours = harness.race(harness.corpora.store(text.encode()), [pattern],
                        {"ours": entry("libsearch", options)}, seconds=harness.seconds / 2)["ours"]
    expected = (fold(text, options).count(pattern) if "loose" in options else
                text.lower().count(pattern.lower()) if options else text.count(pattern))
    check_counts(name, {"libsearch": ours.count, "Python": expected})
    return ours.seconds


def add_growth(harness, table, name, make_input, options):
    """make_input() gives the text and the pattern, each at a scale of 1 or 10."""
    if not harness.wants(name):
        return
    base, *grown = (time_search(harness, name, *make_input(*scales), options)
                    for scales in [(1, 1), (10, 1), (10, 10)])
    table.add(name, duration(base), *(times(seconds / base) for seconds in grown),
              f"< {times(MOST_GROWTH)}", verdict(max(grown) / base < MOST_GROWTH))


def growth(harness):
    table = Table(f"Growth from {SHORT_TEXT:,} characters and a pattern of {SHORT_PATTERN}",
                  ["Case", "Time", "10× text", "10× text and pattern", "Target", ""])

    def make_prose(text_scale, pattern_scale):
        text = harness.corpora.read("subtitles-en").decode()[:SHORT_TEXT]
        return text * text_scale, text[SHORT_TEXT // 2:][:SHORT_PATTERN * pattern_scale]

    for folding in ["exact", "ignore case"]:
        add_growth(harness, table, f"prose, {folding}", make_prose, FOLDINGS[folding][1])

    for folding, (letters, options) in FOLDINGS.items():
        for shape, make_shape in SHAPES.items():
            def make_periodic(text_scale, pattern_scale):
                unit, pattern = make_shape(*letters, SHORT_PATTERN * pattern_scale)
                return unit * (SHORT_TEXT * text_scale // len(unit)), pattern

            add_growth(harness, table, f"{shape}, {folding}", make_periodic, options)

    for name, blank in [("spaces", " "), ("soft hyphens", "\u00ad")]:
        for pattern in ["a b", "c b"]:
            def make_run(text_scale, _):
                return "a " + blank * (SHORT_TEXT * text_scale) + "b", pattern

            add_growth(harness, table, f"“{pattern}” in a, {name}, b; loose", make_run,
                       ("loose", *DEFAULTS))
    return table


def read_peak_memory(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024


def long_stream(harness):
    name, block, n_blocks, most_memory = "5 GiB on one line", b"hay " * (1 << 18), 5 << 10, 64 << 20
    table = Table("find --json through a pipe", ["Case", "GB/s", "Peak memory", "Target", ""])
    if not harness.wants(name):
        return table

    start = time.perf_counter()
    with subprocess.Popen([harness.tool, "find", "--json", "needle"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        for _ in range(n_blocks):
            process.stdin.write(block)
        memory = read_peak_memory(process.pid)
        output, _ = process.communicate(b"needle")
    seconds = time.perf_counter() - start

    size = len(block) * n_blocks
    if [json.loads(line)["start"] for line in output.splitlines()] != [size]:
        raise BenchError(f"wrong offset on {name}: {output!r}")
    table.add(name, speed(size, seconds), f"{memory / (1 << 20):.1f} MiB",
              f"< {most_memory >> 20} MiB", verdict(memory < most_memory))
    return table
