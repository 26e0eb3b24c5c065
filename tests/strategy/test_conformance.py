"""Every plugin that is built passes the conformance suite."""
from plugins import PluginTestCase

CLASSICS = {"aho-corasick", "automaton", "boyer-moore", "boyer-moore-simple", "harrison",
            "horspool", "kmp", "menorfreq", "naive", "rabin-karp"}


class Conformance(PluginTestCase):
    def check(self, *arguments):
        run = self.tool("check-plugin", *arguments, status=None)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def test_every_strategy(self):
        strategies = self.rows("strategies", "--json")
        self.assertLessEqual(CLASSICS, {row["id"] for row in strategies})
        for row in strategies:
            with self.subTest(row["id"]):
                self.assertIn(b"passed all" if row["id"] in CLASSICS else b"passed",
                              self.check(row["path"]))

    def test_rabin_karp_with_many_false_hits_and_with_the_largest_numbers(self):
        path, = (row["path"] for row in self.byte_strategies() if row["id"] == "rabin-karp")
        self.check("--set", "modulus=101", path)
        self.check("--set", "base=4294967295", "--set", "modulus=4294967296", path)
