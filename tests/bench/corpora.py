"""The texts that are searched: real ones from a folder, or seeded stand-ins of the same size."""

import functools
import itertools
import random

NAMES = ["Sherlock Holmes", "John Watson", "Irene Adler", "Inspector Lestrade",
         "Professor Moriarty"]

# Letters, the commonest first.
ENGLISH = "etaoinshrdlucmwyfgpbvkjxqz"
PORTUGUESE = "aeosridmntuclpvhgqbfãzjéçáóêíxú"
RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэф"
CHINESE = [chr(0x4E00 + index * 7) for index in range(2500)]


def zipf(n_items, flatness):
    return list(itertools.accumulate(1 / (rank + flatness) for rank in range(n_items)))


def make_words(letters, n_words, lengths):
    rng = random.Random(n_words)
    weights = zipf(len(letters), 4)
    return ["".join(rng.choices(letters, cum_weights=weights, k=rng.choice(lengths)))
            for _ in range(n_words)]


def make_prose(letters, size, planted, space=" ", line_end="\n"):
    """Lines of made-up words, among which each planted phrase stands about that many times."""
    rng = random.Random(size)
    vocabulary = sorted(make_words(letters, 9000, range(2, 10) if space else [1, 2]), key=len)
    rng.shuffle(rare := vocabulary[::2])
    vocabulary = vocabulary[1:200:2] + rare
    weights = zipf(len(vocabulary), 3)

    lines, length = [], 0
    while length < size:
        lines.append(rng.choices(vocabulary, cum_weights=weights, k=rng.randint(2, 11)))
        length += len(space.join(lines[-1]).encode()) + 2
    for phrase, times in planted.items():
        for line in rng.choices(lines, k=times):
            line.insert(rng.randint(0, len(line)), phrase)
    sentences = (space.join(line) + rng.choice("...,?!") for line in lines)
    return "".join(sentence[0].upper() + sentence[1:] + line_end for sentence in sentences)


def make_random(alphabet, size):
    return "".join(random.Random(size).choices(alphabet, k=size))


def make_long_words():
    return make_words(ENGLISH, 2663, range(15, 20))


def make_english():
    planted = {**dict.fromkeys(NAMES, 50), **dict.fromkeys(make_long_words()[:15], 1),
               NAMES[0]: 510, NAMES[0].upper(): 10, "the": 6000}
    return make_prose(ENGLISH, 865_000, planted)


STAND_INS = {
    "subtitles-en": make_english,
    "subtitles-ru": lambda: make_prose(RUSSIAN, 1_550_000,
                                       {"Шерлок Холмс": 720, "ШЕРЛОК ХОЛМС": 20}),
    "subtitles-zh": lambda: make_prose(CHINESE, 800_000, {"夏洛克·福尔摩斯": 30}, space=""),
    "dom-casmurro": lambda: make_prose(
        PORTUGUESE, 400_000, {"Capitú": 340, "não era": 60, "não": 1400, "coração": 60},
        line_end="\r\n"),
    "dna": lambda: "GGTATTTTAATT".join([make_random("AAATTTCCGG", 100_000 + n) for n in range(5)]),
    "long-words": lambda: "\n".join(make_long_words()),
}

MADE = {
    "random a/b": lambda: make_random("ab", 1_000_000),
    "qaz repeated": lambda: "qaz" * 333_333,
    "z repeated": lambda: "z" * 1_000_000,
}


class Corpora:
    def __init__(self, source, folder):
        self.source = source
        self.folder = folder
        self.n_files = 0

    @functools.cache
    def read(self, name):
        if name in MADE:
            return MADE[name]().encode()
        if self.source is None:
            return STAND_INS[name]().encode()
        return (self.source / f"{name}.txt").read_bytes()

    def cut(self, name, length, where=0.0):
        """At most that many bytes of whole characters, going round the text as often as needed."""
        text = self.read(name)
        start = int(len(text) * where)
        text *= (start + length) // len(text) + 1
        return text[start:start + length].decode(errors="ignore").encode()

    @functools.cache
    def store(self, content, copies=1):
        """The path of a file that holds the content that many times."""
        self.n_files += 1
        path = self.folder / f"input-{self.n_files}"
        with path.open("wb") as file:
            for _ in range(copies):
                file.write(content)
        return path
