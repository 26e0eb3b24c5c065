"""A broken plugin is skipped or reported by name, and the others go on working."""
import os
import shutil

from plugins import FIXTURES, PluginTestCase

REASONS = {
    "bad-id": "Its id must be made of",
    "missing-function": "It lacks the function count()",
    "no-descriptor": "gave no descriptor",
    "no-entry-point": "no entry point search_plugin_describe()",
    "other-abi": "ABI version 99",
    "short-struct": "too short: 16 bytes",
    "taken-id": "“naive” is already taken",
    "unresolved-symbol": "defined_nowhere",
}


class Refusals(PluginTestCase):
    def test_each_is_named_and_the_others_work(self):
        before = self.rows("strategies", "--json")
        env = self.drop_in(*REASONS)
        (self.user_plugins / "no-library.so").write_text("This is no library.\n" * 20)
        (self.user_plugins / "half.so").write_bytes((FIXTURES / "faulty.so").read_bytes()[:5000])
        (self.user_plugins / "README").write_text("Not a plugin, and not taken for one.")
        os.mkfifo(self.user_plugins / "pipe.so")
        reasons = {**REASONS, "no-library": "cannot be loaded as a library",
                   "half": "cut short", "pipe": "not a regular file"}

        listing = self.tool("strategies", env=env).stdout.decode()
        beside_json = self.tool("strategies", "--json", env=env).stderr.decode()
        for lines in listing.split("Refused:\n")[1].splitlines(), beside_json.splitlines():
            self.assertEqual(len(lines), len(reasons))
            for line, name in zip(lines, sorted(reasons)):
                self.assertIn(f"/{name}.so: ", line)
                self.assertIn(reasons[name], line)
        self.assertEqual(self.rows("strategies", "--json", env=env), before)
        self.assertEqual(len(self.rows("find", "--json", "b", stdin="abab", env=env)), 2)

    def test_asking_for_a_refused_plugin_says_why(self):
        self.assert_refused(["find", "--strategy", "other-abi", "a"], "ABI version 99",
                            env=self.drop_in("other-abi"))

    def test_breaking_the_contract_is_an_error(self):
        env = self.drop_in("faulty")
        for fault in "out-of-range", "out-of-order", "refuses-silently":
            with self.subTest(fault):
                self.assert_refused(["find", "--json", "--strategy", "faulty", "--set",
                                     f"fault={fault}", "a"], "“faulty”", stdin="a a a", env=env)

    def test_a_name_cannot_harm_the_terminal_or_the_json(self):
        env = self.drop_in("faulty")
        self.assertNotIn(b"\x1b", self.tool("strategies", env=env).stdout)
        self.assertIn('Faulty <&"\x1b>',
                      [row["name"] for row in self.rows("strategies", "--json", env=env)])


class Order(PluginTestCase):
    def paths(self, env):
        return {row["id"]: row["path"] for row in self.rows("strategies", "--json", env=env)}

    def test_variable_then_user_then_own(self):
        env = self.drop_in("taken-id")
        built = os.path.realpath(env.pop("SEARCH_PLUGIN_PATH"))
        self.assertEqual(self.paths(env)["kmp"], f"{built}/kmp.so")
        self.assertTrue(self.paths(env)["naive"].endswith("/plugins/taken-id.so"))

        first = self.write("first/z.so", (FIXTURES / "taken-id.so").read_bytes())
        env["SEARCH_PLUGIN_PATH"] = f"/no/such/folder:{first.parent}"
        self.assertEqual(self.paths(env)["naive"], os.path.realpath(first))

    def test_never_the_working_directory(self):
        shutil.copy(FIXTURES / "faulty.so", self.folder)
        self.assertNotIn("faulty", self.paths({**os.environ, "SEARCH_PLUGIN_PATH": "::"}))
