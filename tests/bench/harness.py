"""Runs the race program, and holds what every section needs."""

import os
import shlex
import subprocess
import sys
from dataclasses import dataclass


class BenchError(Exception):
    """A wrong count or a failed program: no figure of that run is worth printing."""


@dataclass
class Timing:
    count: int
    seconds: float
    prepare_seconds: float
    median_seconds: float


def check_counts(row, counts):
    if len(set(counts.values())) > 1:
        raise BenchError(f"the counts differ on {row}: {counts}")


def entry(name, options=(), strategy=None):
    return ":".join([name, ",".join(options)] + ([strategy] if strategy else []))


class Harness:
    def __init__(self, build, corpora, rows, seconds, is_verbose, tree):
        self.build = build
        self.corpora = corpora
        self.tree = tree
        self.rows = rows
        self.seconds = seconds
        self.is_verbose = is_verbose
        self.tool = build / "libsearch/tool/search-tool"
        self.racer = build / "tests/bench/race"
        self.versions = dict(line.split("\t") for line in self.run([self.racer]).splitlines())

    def wants(self, row):
        return self.rows.search(row) is not None

    def show(self, command):
        if self.is_verbose:
            print("$", shlex.join(map(str, command)), file=sys.stderr)

    def run(self, command):
        self.show(command)
        result = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False,
                                env={"GTK_A11Y": "none", **os.environ})
        if result.returncode != 0:
            raise BenchError(f"{shlex.join(map(str, command))} ended with {result.returncode}")
        return result.stdout

    def race(self, text, patterns, entries, mode="warm", seconds=None):
        """Times each of {key: entry} on a file. Entries that are missing or refuse are left out,
        but for the first, which is ours and must run."""
        entries = {key: label for key, label in entries.items()
                   if label.split(":")[0] in self.versions}
        command = [self.racer, mode, str(self.seconds if seconds is None else seconds), text,
                   self.corpora.store("\0".join(patterns).encode()), *entries.values()]
        timings = {}
        for key, line in zip(entries, self.run(command).splitlines()):
            _, *fields = line.split("\t")
            if len(fields) == 4:
                timings[key] = Timing(int(fields[0]), *(float(ns) / 1e9 for ns in fields[1:]))
            elif not timings:
                raise BenchError(fields[0])
        return timings
