"""The library's rows."""

from dataclasses import dataclass

import machine
from corpora import NAMES

IGNORE_CASE = ("ignore-case",)

# What the tool and the editor turn on.
DEFAULTS = ("canonical", "any-line-end")


@dataclass
class Case:
    name: str
    corpus: str
    patterns: list
    target: float
    options: tuple = ()
    copies: int = 1

    def store_text(self, corpora):
        return corpora.store(corpora.read(self.corpus), self.copies)


def select(harness):
    corpora = harness.corpora

    def case(corpus, patterns, avx512_target, avx2_target, name=None, **more):
        name = name or patterns
        return Case(f"ignore case, {name}" if "options" in more else name, corpus,
                    [patterns] if isinstance(patterns, str) else patterns,
                    avx512_target if machine.has_avx512() else avx2_target, **more)

    cases = [
        case("subtitles-en", "Sherlock Holmes", 1.5, 2),
        case("subtitles-en", "homer, marge, bart, lisa", 1.3, 2),
        case("subtitles-en", "the", 4, 5),
        case("subtitles-en", "e", 4, 3),
        case("subtitles-ru", "Шерлок Холмс", 2, 1.9),
        case("subtitles-zh", "夏洛克·福尔摩斯", 1.4, 2.2),
        case("dom-casmurro", "Capitú", 1.3, 1.8),
        case("dom-casmurro", "não era", 1.3, 1.3),
        case("dom-casmurro", corpora.cut("dom-casmurro", 530, 0.5).decode(), 1.5, 2.5,
             "530 bytes of prose"),
        case("dna", "GGTATTTTAATT", 7, 8),
        case("dna", corpora.cut("dna", 100, 0.5).decode(), 4, 5, "100 bases"),
        case("random a/b", "abbabaabab", 4, 7),
        case("qaz repeated", "qbz", 1.1, 1.5),
        case("z repeated", "z" * 135 + "az", 1.3, 1.5, "135 z, then az"),
        case("subtitles-en", "Sherlock Holmes", 1.2, 1.4, "Sherlock Holmes, 270 MB", copies=300),
        case("subtitles-en", "Sherlock Holmes", 1.5, 2, options=IGNORE_CASE),
        case("subtitles-en", "the", 3, 4, options=IGNORE_CASE),
        case("subtitles-ru", "Шерлок Холмс", 2, 1.8, options=IGNORE_CASE),
        case("dom-casmurro", "CORAÇÃO", 1.5, 1.8, options=IGNORE_CASE),
        case("subtitles-en", NAMES, 1, 1.2, "five names"),
        case("subtitles-en", corpora.read("long-words").decode().split(), 1, 1, "long words"),
    ]
    return [case for case in cases if harness.wants(case.name)]
