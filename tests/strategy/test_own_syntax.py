"""Plugins with a syntax of their own, from the tool."""
from plugins import PluginTestCase


class OwnSyntax(PluginTestCase):
    def find(self, *arguments, **options):
        return self.tool("find", "--strategy", "distorted", *arguments, env=self.env,
                         **options).stdout.decode()

    def test_matches_that_span_lines_are_folded_and_kept_whole(self):
        self.env = self.drop_in("distorted-windows")
        self.write("folder/large", "AÇÃO\nac\u0327a\u0303o.\n" * 200000)
        self.assertEqual(self.find("--count-matches", "-r", "-i", "--ignore-accents",
                                   r"acao\sacao[.]\n", "folder"), "folder/large:200000\n")
        self.assertEqual(self.find("-o", "--exact", "-w", "--set", "fault=knows-no-words", "a.",
                                   stdin="abc ad"), "ad\n")

    def test_a_pattern_is_not_taken_for_a_literal(self):
        self.env = self.drop_in("distorted-lines")
        self.write("folder/large", "one cat\n" * 600000 + "last")
        self.assertEqual(self.find("-rc", "o??*c?t", "folder"), "folder/large:600000\n")
        self.assertEqual(self.find("-rn", "l??t", "folder"), "folder/large:600001:last\n")

    def test_a_wrong_position_is_an_error(self):
        self.assert_refused(["find", "--strategy", "distorted", "--set", "fault=ends-late", "a*"],
                            "“distorted”", "outside", stdin="ab",
                            env=self.drop_in("distorted-lines"))

    def test_the_lowest_estimate_does_not_get_it_chosen(self):
        env = self.drop_in("distorted-windows")
        for options in ([], ["-E"], ["--max-edits", "1"], ["-i"]):
            run = self.tool("find", "--explain", *options, "abc", stdin="abc", env=env)
            self.assertNotIn(b"distorted", run.stderr)
