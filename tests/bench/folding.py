"""The sections about the options that people search prose with."""

import random
import re
import statistics
import unicodedata

from cases import DEFAULTS, IGNORE_CASE
from harness import check_counts, entry
from library import find_fastest
from machine import LIBRARY_PEERS
from report import Table, judge, speed, times

SEED = 1899
N_DRAWN = 24
LANGUAGES = {"English": "subtitles-en", "Portuguese": "dom-casmurro", "Russian": "subtitles-ru",
             "Chinese": "subtitles-zh"}

CASELESS = (*IGNORE_CASE, *DEFAULTS)

# What is drawn, the options measured, those that they are held against, and the target.
COMPARISONS = {
    "canonical": (1, DEFAULTS, (), 0.9),
    "canonical, ignoring case": (1, CASELESS, IGNORE_CASE, 0.9),
    "ignoring accents": (1, ("ignore-accents", *CASELESS), IGNORE_CASE, 0.5),
    "loose": (4, ("loose", *CASELESS), IGNORE_CASE, 0.5),
}

PLAINLY = str.maketrans("‘’‚‛ʼ′´“”„‟«»″‐‑‒–—―−", "'" * 7 + '"' * 7 + "-" * 7,
                        "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\ufeff")


def fold(text, options):
    """As much of the library's folding as the corpora need, for checking counts."""
    if "loose" in options:
        text = re.sub(r"\s+", " ", unicodedata.normalize("NFKC", text.translate(PLAINLY)))
    if "ignore-accents" in options:
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    elif "canonical" in options:
        text = unicodedata.normalize("NFC", text)
    return text.lower() if "ignore-case" in options else text


def short_words(harness):
    table = Table("Short words with an accent, with canonical equivalence, in GB/s",
                  ["Case", "Matches", "libsearch", "Fastest peer", "Ratio", "Target", ""])
    for word, options, target in [("não", (), 1.5), ("é", (), 1.7), ("até", (), 1.7),
                                  ("não", IGNORE_CASE, 1.5)]:
        name = f"ignore case, {word}" if options else word
        if not harness.wants(name):
            continue
        content = harness.corpora.read("dom-casmurro")
        peers = harness.race(harness.corpora.store(content), [word], {
            "ours": entry("libsearch", options + DEFAULTS),
            **{peer: entry(peer, options) for peer in LIBRARY_PEERS}})
        check_counts(name, {peer: timing.count for peer, timing in peers.items()})
        ours = peers.pop("ours")
        best = peers[find_fastest(peers)].seconds if peers else None
        table.add(name, f"{ours.count:,}", speed(len(content), ours.seconds),
                  speed(len(content), best) if best else "-",
                  *judge(best and best / ours.seconds, target))
    return table


def ignoring_accents(harness):
    table = Table("Ignoring accents as well as case, in GB/s",
                  ["Case", "Matches", "Case and accents", "Case alone", "Ratio", "Target", ""])
    options = ("ignore-case", "ignore-accents")
    for corpus, pattern in [("dom-casmurro", "Capitu"), ("dom-casmurro", "CORAÇÃO"),
                            ("dom-casmurro", "nao era"), ("subtitles-en", "Sherlock Holmes"),
                            ("subtitles-en", "the"), ("subtitles-ru", "Шерлок Холмс")]:
        if not harness.wants(pattern):
            continue
        content = harness.corpora.read(corpus)
        timings = harness.race(harness.corpora.store(content), [pattern], {
            "both": entry("libsearch", options), "case": entry("libsearch", IGNORE_CASE)})
        both, case = timings["both"], timings["case"]
        check_counts(pattern, {
            "libsearch": both.count,
            "Python": fold(content.decode(), options).count(fold(pattern, options))})
        table.add(pattern, f"{both.count:,}", speed(len(content), both.seconds),
                  speed(len(content), case.seconds), *judge(case.seconds / both.seconds, 0.5))
    return table


def draw(text, n_words):
    """Distinct stretches of that many words, each as likely as it is common. Chinese has no spaces,
    so there a word is two characters."""
    found = re.findall(rf"[\u4e00-\u9fff]{{{2 * n_words}}}", text)
    if len(found) < len(text) // 100:
        found = re.findall(r"\b[^\W\d_]{3,}\b" + r"\W? \w+" * (n_words - 1), text)
    drawn = random.Random(SEED).choices(found, k=10 * N_DRAWN) if found else []
    return list(dict.fromkeys(drawn))[:N_DRAWN]


def compare_on_draw(harness, content, n_words, options, plain_options):
    """For each pattern drawn: the seconds with the options, and with the plain ones."""
    text = content.decode()
    folded = fold(text, options)
    seconds = {}
    for pattern in draw(text, n_words):
        timings = harness.race(
            harness.corpora.store(content), [pattern],
            {"with": entry("libsearch", options), "plain": entry("libsearch", plain_options)},
            seconds=harness.seconds / N_DRAWN)
        check_counts(pattern, {"libsearch": timings["with"].count,
                               "Python": folded.count(fold(pattern, options))})
        seconds[pattern] = timings["with"].seconds, timings["plain"].seconds
    return seconds


def drawn_words(harness):
    table = Table(f"{N_DRAWN} words or phrases drawn from each text: geometric means, in GB/s",
                  ["Case", "Worst pattern", "Its ratio", "With", "Without", "Ratio", "Target", ""],
                  n_labels=2)
    for comparison, (n_words, options, plain_options, target) in COMPARISONS.items():
        for language, corpus in LANGUAGES.items():
            name = f"{comparison}, {language}"
            content = harness.corpora.read(corpus)
            seconds = harness.wants(name) and compare_on_draw(harness, content, n_words, options,
                                                              plain_options)
            if not seconds:
                continue
            ratios = {pattern: plain / ours for pattern, (ours, plain) in seconds.items()}
            worst = min(ratios, key=ratios.get)
            ours, plain = map(statistics.geometric_mean, zip(*seconds.values()))
            table.add(name, worst, times(ratios[worst]), speed(len(content), ours),
                      speed(len(content), plain), *judge(plain / ours, target))
    if table.rows:
        table.notes.append("Canonical equivalence is held against the same search without it; "
                           "accents and loose matching, which also ignore case, against ignoring "
                           "case alone. Loose patterns are phrases of four words.")
    return table
