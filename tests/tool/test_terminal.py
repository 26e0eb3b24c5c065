"""On a terminal, nothing from a file or its name is obeyed, and colour is the user's choice."""
import os
import pty
import subprocess
import tty

from searchtool import TOOL, ToolTestCase

NASTY = "\033]0;title\a\u009b\x7f\b"
SPELLED = r"\x1b]0;title\x07\x9b\x7f\x08"


class Terminal(ToolTestCase):
    def on_terminal(self, *arguments, **environment):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        tty.setraw(terminal)
        self.tool(*arguments, stdout=terminal, env={**os.environ, "TERM": "xterm", **environment})
        os.write(terminal, b"END")
        shown = b""
        while not shown.endswith(b"END"):
            shown += os.read(screen, 65536)
        os.close(terminal)
        return shown[:-3].decode()

    def test_control_characters_are_spelled_out(self):
        self.write(NASTY, f"cat\t{NASTY}\r\n".encode() + b"cat \x9b\r")
        lines = [f"cat\t{SPELLED}\n", "cat \\x9b\n"]
        for arguments, expected in [
            (["find", "-H", "cat"], "".join(f"{SPELLED}:{line}" for line in lines)),
            (["find", "-l", "cat"], f"{SPELLED}\n"),
            (["find", "-o", NASTY], f"{SPELLED}\n"),
            (["replace", "cat", "dog"], "".join(lines).replace("cat", "dog")),
            (["replace", "--dry-run", "\t", ""],
             f"{SPELLED}:1:-{lines[0]}{SPELLED}:1:+cat{SPELLED}\n"),
        ]:
            with self.subTest(arguments=arguments):
                self.assertEqual(self.on_terminal(*arguments, NASTY, NO_COLOR="1"), expected)
        self.assertTrue(self.on_terminal("find", "--json", NASTY, NASTY)[:-1].isprintable())

    def test_messages_are_safe_too(self):
        for arguments in (["find", "a", NASTY], ["find", f"--{NASTY}"], [NASTY],
                          ["find", "--strategy", NASTY, "a"]):
            self.assert_refused(arguments, SPELLED)

    def test_replace_shows_any_encoding_as_text(self):
        self.write("text", "olá cat\r\n".encode("utf-16"))
        self.assertEqual(self.on_terminal("replace", "cat", "dog", "text"), "olá dog\n")

    def test_colour(self):
        self.write("text", "cat\n")
        for flags, environment, coloured in [
            ([], {"NO_COLOR": ""}, True),
            ([], {"NO_COLOR": "1"}, False),
            ([], {"TERM": "dumb"}, False),
            (["--color"], {"NO_COLOR": "1"}, False),
            (["--color=never"], {"NO_COLOR": ""}, False),
            (["--color=always"], {"NO_COLOR": "1"}, True),
        ]:
            shown = self.on_terminal("find", *flags, "cat", "text", **environment)
            self.assertEqual(shown != "cat\n", coloured, (flags, environment))


class Hint(ToolTestCase):
    def hint(self, *arguments, status=1):
        """What `find` says to a person on standard error. Its output must be as in a pipe."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        tty.setraw(terminal)
        run = subprocess.run([TOOL, "find", *arguments], input=b"cat", stdout=subprocess.PIPE,
                             stderr=terminal, cwd=self.folder, check=False)
        os.write(terminal, b"END")
        shown = b""
        while not shown.endswith(b"END"):
            shown += os.read(screen, 65536)
        os.close(terminal)
        piped = self.tool("find", *arguments, stdin="cat", status=status)
        self.assertEqual((run.returncode, run.stdout, b""), (status, piped.stdout, piped.stderr))
        return shown[:-3].decode().removeprefix("search-tool: ").rstrip()

    def test_names_the_flags_that_would_find_something(self):
        self.write("a", "Coração, coração. The grey\n")
        self.write("in/b", "owl, coração".encode("utf-16"))
        self.write("in/empty", "")
        for arguments, expected in [
            (["CORAÇÃO", "a"], "2 matches if case is ignored (-i)"),
            (["-c", "coracao", "a"], "1 match if accents are ignored (--ignore-accents)"),
            (["-r", "CORACAO"], "3 matches if case and accents are ignored (-i --ignore-accents)"),
            (["the grey ", "-i", "a"], "1 match if spacing and typography are ignored (--loose)"),
            (["gray", "a"], "1 match if one typo is allowed (--max-edits 1)"),
            (["-E", "GRE.", "a"], "1 match if case is ignored (-i)"),
            (["grey owl", "a", "in/b"], ""),
            (["-q", "CORAÇÃO", "a"], ""),
            (["CAT"], ""),
        ]:
            with self.subTest(arguments=arguments):
                self.assertEqual(self.hint(*arguments), expected)
        self.assertEqual(self.hint("coração", "a", status=0), "")

    def test_is_left_out_where_it_is_not_cheap(self):
        self.write("large", "cat\n" * (3 << 20))
        self.assertEqual(self.hint("CAT", "large"), "")
