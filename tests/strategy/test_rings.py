import random

from plugins import PluginTestCase

EXAMPLES = {
    "ava av": "S 1",
    "patapon npatapatapatapo": "S 10",
    "isitfriday ohnoitisnt": "N",
    "haskell lleksah": "S 7",
    "malloc locmal": "S 4",
    "dani inad": "S 4",
    "nida dani": "S 3",
    "love esthelovaisintheairlov": "S 20",
    "aba bacca": "S 2",  # A palindrome, whose lowest place is read backwards.
    "ação oãçax": "S 4",
}


def solve(pattern, ring):
    for place in range(len(ring)):
        for step in 1, -1:
            if all(ring[(place + step * j) % len(ring)] == letter
                   for j, letter in enumerate(pattern)):
                return f"S {place + 1}"
    return "N"


class Rings(PluginTestCase):
    def answers(self, lines, *options):
        batch = "\n".join([str(len(lines)), *lines, ""])
        return self.tool("ring", *options, stdin=batch).stdout.decode().splitlines()

    def test_every_strategy(self):
        chance = random.Random(3)
        cases = dict(EXAMPLES)
        for _ in range(300):
            letters = chance.choice(["ab", "abc", "aç夏"])
            pair = ["".join(chance.choices(letters, k=chance.randint(1, most))) for most in (6, 9)]
            cases[" ".join(pair)] = solve(*pair)
        for strategy in ["auto"] + [row["id"] for row in self.byte_strategies()]:
            with self.subTest(strategy):
                self.assertEqual(self.answers(cases, "--strategy", strategy), list(cases.values()))

    def test_files_as_people_save_them(self):
        for content in ["2\r\nab ba\r\nx y\r\n", "2\rab ba\rx y", "\ufeff2\nab ba\nx y\n",
                        "\n 2 \n\nab \t ba \n\nx\ty\n\n\n", "2\nab ba\nx y\n".encode("utf-16")]:
            with self.subTest(content):
                self.assertEqual(self.tool("ring", self.write("in", content)).stdout, b"S 2\nN\n")
        self.assertEqual(self.tool("ring", stdin="0\n").stdout, b"")

    def test_malformed_input_names_its_line(self):
        for content, line, cause in [
            ("", 1, "number of lines"),
            ("two\na a\n", 1, "number of lines"),
            ("-1\n", 1, "number of lines"),
            ("2\na a\nalone\n", 3, "a pattern and a text"),
            ("1\r\n\r\na b c\r\n", 3, "a pattern and a text"),
            ("2\na a\n", 3, "fewer lines"),
            ("1\na a\nb b\n", 3, "more lines"),
            ("1\nab abab\0ab\n", 2, "NUL"),
        ]:
            with self.subTest(content):
                self.assert_refused(["ring"], f"line {line}: ", cause, stdin=content)

    def test_bad_command_lines(self):
        self.assert_refused(["ring", "absent"], "absent")
        self.assert_refused(["ring", "--strategy", "nope"], "“nope”", stdin="0\n")
        self.assert_refused(["ring", "--strategy", "regex"], "regex", stdin="1\na a\n")
