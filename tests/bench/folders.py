"""Searching a tree of source files: with the tool, and in the editor's Find in Files."""

import functools
import os
import random
import shutil

from corpora import ENGLISH, make_words, zipf
from editor import find_display
from harness import check_counts
from programs import TIME_FACTOR, count_lines, take_turns
from report import Table, duration, judge, times, verdict

# The first is searched for before the files have signatures. Linux's source has them all.
RARE_WORDS = ["PM_RESUME", "kvm_vcpu_kick", "tcp_v4_rcv", "ext4_bread", "skb_copy_ubufs"]
FILES_IN_FOLDER = 15
MAX_GROWTH = 12

# Half a second seldom passes undisturbed on a shared host.
N_TURNS = 9


def make_lines(rng, names, n_lines):
    weights = zipf(len(names), 10)
    shapes = ["\t{} = {} ({});\n", "\tif ({} && !{}->{})\n", "\t/* {} {} {} */\n",
              "#define {}_{} {}\n"]
    return [rng.choice(shapes).format(*rng.choices(names, cum_weights=weights, k=3))
            for _ in range(n_lines)]


@functools.cache
def make_tree(parent, n_files, mean_lines):
    """Files of very different lengths. Those of a folder share many of their names."""
    rng = random.Random(n_files)
    words = make_words(ENGLISH, 5000, range(3, 8))
    names = ["_".join(rng.sample(words, rng.randint(1, 3))) for _ in range(100_000)]
    subjects = [make_lines(rng, names[:100] + rng.sample(names, 300), 600) for _ in range(100)]
    top = parent / f"tree-{n_files}-{mean_lines}"
    for index in range(n_files):
        number = index // FILES_IN_FOLDER
        path = top / words[number // 20] / f"{number}" / f"{rng.choice(words)}{index}.c"
        lines = rng.choices(subjects[number % len(subjects)],
                            k=round(mean_lines * rng.lognormvariate(-0.5, 1)))
        if index % 100 == 50:
            lines.append(f"\t{RARE_WORDS[index // 100 % len(RARE_WORDS)]} ();\n")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(lines))
    return top


def get_tree(harness):
    return harness.tree or make_tree(harness.corpora.folder, 20_000, 400)


def list_commands(harness, tree, arguments, is_regex=False):
    """Each searches every file that is not binary."""
    commands = {"search-tool": [harness.tool, "find", "-rI", "-E" if is_regex else "-F"],
                "rg": ["rg", "-uu", *([] if is_regex else ["-F"])],
                "ugrep": ["ugrep", "-rI", "--hidden", "-E" if is_regex else "-F"]}
    return {name: [*command, *arguments, tree] for name, command in commands.items()
            if shutil.which(command[0])}


def race(harness, name, commands):
    for command in commands.values():
        harness.show(command)
    counts = {program: count_lines(command) for program, command in commands.items()}
    check_counts(name, counts)
    return counts["search-tool"], take_turns(commands, harness.seconds * TIME_FACTOR, N_TURNS)


def with_the_tool(harness):
    table = Table("A tree of source files",
                  ["Case", "Lines", "search-tool", "rg", "ugrep", "Ratio to rg", "Target", ""])
    for name, pattern, is_regex in [("find -rn PM_RESUME", "PM_RESUME", False),
                                    ("find -rnE [A-Z]+_RESUME", "[A-Z]+_RESUME", True)]:
        if harness.wants(name):
            commands = list_commands(harness, get_tree(harness), ["-n", pattern], is_regex)
            count, seconds = race(harness, name, commands)
            table.add(name, f"{count:,}",
                      *(duration(seconds[program]) if program in seconds else "missing"
                        for program in ["search-tool", "rg", "ugrep"]),
                      *judge(seconds["rg"] / seconds["search-tool"] if "rg" in seconds else None,
                             1.2))
    return table


def run_panel(harness, table, tree, words=RARE_WORDS):
    program = harness.build / "tests/gui/bench-folder"
    display = find_display(table, program)
    if display is None:
        return None
    lines = harness.run([*display, program, tree, *words]).splitlines()
    return {name: float(value) for name, value in (line.split("\t") for line in lines)}


def measure_size(tree):
    return sum(os.lstat(os.path.join(folder, name)).st_size
               for folder, _, names in os.walk(tree) for name in names)


def in_the_editor(harness):
    table = Table("Find in Files", ["Case", "search-editor", "Beside", "Target", ""])
    if not harness.wants(table.title):
        return table
    tree = get_tree(harness)
    commands = list_commands(harness, tree, ["-nio", RARE_WORDS[0]])
    commands.pop("ugrep", None)
    count, peers = race(harness, table.title, commands)
    ours = run_panel(harness, table, tree)
    if ours is None:
        return table
    check_counts(table.title, {"search-tool": count, "search-editor": ours["count"]})

    # The host's speed changes within a row as long as this, so only neighbours are compared.
    pairs = [(run_panel(harness, table, tree, RARE_WORDS[:1])["first-complete"],
              take_turns(commands, 0, 1)) for _ in range(N_TURNS)]
    pairs.sort(key=lambda pair: pair[0] / pair[1]["search-tool"])
    ours["first-complete"], beside = pairs[N_TURNS // 2]
    peers["search-tool"] = beside["search-tool"]

    def add_limit(name, key, limit):
        table.add(name, duration(ours[key]), "-", f"< {duration(limit)}",
                  verdict(ours[key] < limit))

    def add_share(name, key, peer, share):
        if peer in peers:
            table.add(name, duration(ours[key]), f"{peer} {duration(peers[peer])}", f"≤ {share}×",
                      verdict(ours[key] <= share * peers[peer]))

    add_share("First search, to the complete list", "first-complete", "search-tool", 1.3)
    table.add("Making the signatures, afterwards", duration(ours["signing"]), "-", "-", "")
    share = ours["signatures"] / measure_size(tree)
    table.add("Their size", f"{ours['signatures'] / 1e6:.1f} MB", f"{share:.1%} of the files",
              "≤ 6%", verdict(share <= 0.06))
    add_limit("A later rare word, to the first results drawn", "later-shown", 0.05)
    add_share("The same, to the complete list", "later-complete", "rg", 0.5)
    add_limit("Longest stall, typing each word a letter at a time", "stall", 0.05)
    add_limit("Longest stall, dragging through the matches of e", "drag-stall", 0.05)
    return table


def measure_tool(harness, tree):
    command = [harness.tool, "find", "-rc", RARE_WORDS[0], tree]
    return take_turns({"ours": command}, harness.seconds)["ours"]


def growth(harness):
    table = Table("Ten times the files", ["Case", "10,000", "100,000", "Growth", "Target", ""])
    if not harness.wants(table.title):
        return table
    trees = [make_tree(harness.corpora.folder, n_files, 40) for n_files in (10_000, 100_000)]

    def add(name, values, show):
        ratio = values[1] / values[0]
        table.add(name, *map(show, values), times(ratio), f"≤ {MAX_GROWTH}×",
                  verdict(ratio <= MAX_GROWTH))

    add("search-tool find -rc", [measure_tool(harness, tree) for tree in trees], duration)
    panels = [run_panel(harness, table, tree) for tree in trees]
    if None not in panels:
        for name, key in [("first search", "first-complete"), ("later word", "later-complete")]:
            add(f"Find in Files, {name}", [panel[key] for panel in panels], duration)
        add("Find in Files, memory gained", [panel["memory"] for panel in panels],
            lambda size: f"{size / 1e6:.1f} MB")
    return table
