"""Whole programs, each writing into a pipe."""

import os
import shutil
import subprocess
import time
from dataclasses import dataclass

from harness import BenchError, check_counts
from machine import PROGRAM_PEERS
from report import Bar, Table, duration, judge

MIN_TURNS = 3

# A program gets this many times a library row's time.
TIME_FACTOR = 5


@dataclass
class Job:
    name: str
    store_text: object
    ours: list
    peers: dict
    target: float
    rival: str = None  # The peer that the target is about, if not the fastest.
    inexact: tuple = ()  # Peers that answer another question, so their counts are not checked.


def list_jobs(corpora):
    def english():
        return corpora.store(corpora.read("subtitles-en"), 300)

    def dna():
        bases = corpora.read("dna").strip()
        lines = b"".join(bases[at:at + 60] + b"\n" for at in range(0, len(bases), 60))
        return corpora.store(lines, 200_000_000 // len(lines))

    def portuguese(encoding, size, bom=b""):
        text = corpora.read("dom-casmurro").decode("utf-8-sig").encode(encoding, "replace")
        return corpora.store(bom + text * (size // len(text)))

    def like_grep(name, store_text, arguments, target=1.3, **more):
        peers = dict.fromkeys(["rg", "ugrep", "grep"], ["-F", *arguments])
        return Job(name, store_text, arguments, peers, target, **more)

    holmes = "Sherlock Holmes"
    return [
        like_grep(f"find {holmes}, 270 MB", english, [holmes], target=1.5, rival="rg"),
        like_grep("find, a rare word, 270 MB", english, ["Lestrade"], target=1.5, rival="rg"),
        like_grep("find -C2, a rare word, 270 MB", english, ["-C2", "Lestrade"], rival="rg"),
        like_grep(f"find -i {holmes}, 270 MB", english, ["-i", holmes]),
        like_grep("find -n the, 270 MB", english, ["-n", "the"]),
        like_grep("find, three words, 270 MB", english,
                  ["-e", "Sherlock", "-e", "Watson", "-e", "Moriarty"]),
        like_grep("find, 12 bases, 200 MB", dna, ["GGTATTTTAATT"]),
        like_grep("find -c, 400 KB", lambda: corpora.store(corpora.read("dom-casmurro")),
                  ["-c", "Capitú"], target=1, rival="rg"),
        Job("find -c, 60 MB of UTF-16", lambda: portuguese("utf-16-le", 60_000_000, b"\xff\xfe"),
            ["-c", "Capitú"], dict.fromkeys(["rg", "ugrep"], ["-F", "-c", "Capitú"]), target=1),
        Job("find -c, 30 MB of Windows-1252", lambda: portuguese("cp1252", 30_000_000),
            ["-c", "Capitú"], {"rg": ["-E", "windows-1252", "-F", "-c", "Capitú"],
                               "ugrep": ["--encoding=CP1252", "-F", "-c", "Capitú"]}, target=1),
        Job("find --max-edits 2 -c, 10 MB",
            lambda: corpora.store(corpora.cut("subtitles-en", 10_000_000)),
            ["--max-edits", "2", "-c", holmes],
            {"tre-agrep": ["-2", "-k", "-c", holmes], "ugrep": ["-Z2", "-F", "-c", holmes]},
            target=20, rival="tre-agrep", inexact=("ugrep",)),
    ]


def start(command, errors=None):
    # grep is fastest in the C locale; tre-agrep needs UTF-8 to edit characters.
    locale = "C" if command[0] == "grep" else "C.UTF-8"
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, bufsize=0,
                            env={**os.environ, "LC_ALL": locale})


def count_lines(command):
    with start(command) as process:
        output = process.stdout.read()
    if process.returncode > 1 or process.returncode < 0:
        raise BenchError(f"{command[0]} ended with {process.returncode}")
    # ripgrep prints no count of 0.
    return int(output or 0) if "-c" in command else output.count(b"\n")


def time_once(command, buffer):
    begin = time.perf_counter()
    with start(command, subprocess.DEVNULL) as process:
        while process.stdout.readinto(buffer):
            pass
    return time.perf_counter() - begin


def take_turns(commands, budget, n_turns=MIN_TURNS):
    buffer = bytearray(1 << 20)
    runs = {name: [] for name in commands}
    while due := [name for name, so_far in runs.items()
                  if len(so_far) < n_turns or sum(so_far) < budget]:
        for name in due:
            runs[name].append(time_once(commands[name], buffer))
    return {name: min(so_far) for name, so_far in runs.items()}


def add_job(harness, table, job):
    text = job.store_text()
    commands = {"search-tool": [harness.tool, "find", *job.ours, text]}
    commands.update({name: [name, *arguments, text] for name, arguments in job.peers.items()
                     if shutil.which(name)})
    for command in commands.values():
        harness.show(command)
    counts = {name: count_lines(command) for name, command in commands.items()
              if name not in job.inexact}
    check_counts(job.name, counts)

    peers = take_turns(commands, harness.seconds * TIME_FACTOR)
    ours = peers.pop("search-tool")
    rival = job.rival or min(peers, key=peers.get, default="-")
    ratio = peers[rival] / ours if rival in peers else None
    table.add(job.name, f"{counts['search-tool']:,}", duration(ours),
              *(duration(peers[name]) if name in peers else "missing" if name in job.peers else "-"
                for name in PROGRAM_PEERS), rival, *judge(ratio, job.target))
    if ratio:
        table.bars.append(Bar(job.name, ratio, job.target))


def make_table(title):
    return Table(title, ["Case", "Lines", "search-tool", *PROGRAM_PEERS, "Against", "Ratio",
                         "Target", ""])


def against_programs(harness):
    table = make_table("Whole programs, writing into a pipe")
    for job in list_jobs(harness.corpora):
        if harness.wants(job.name):
            add_job(harness, table, job)
            table.notes += [f"{job.name}: {name} never edits the first letter, so its count is "
                            "not checked." for name in job.inexact]
    return table
