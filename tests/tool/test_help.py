"""The help, the man page and the completion know the same commands and options."""
import re
import subprocess
from pathlib import Path

from searchtool import TOOL, ToolTestCase

DATA = Path(__file__).parents[2] / "data" / "tool"
COMPLETE = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
_search_tool "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """


def complete(*words):
    command = ["bash", "-c", COMPLETE, DATA / "search-tool.bash", TOOL, *words]
    return subprocess.check_output(command, text=True).split()


class Help(ToolTestCase):
    def test_every_command_and_option(self):
        manual = (DATA / "search-tool.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  ([a-z-]+) ", self.tool("--help").stdout.decode(), re.M)
        self.assertEqual(commands, re.findall(r"^\.SS (.*)", manual, re.M))
        self.assertEqual(complete("")[2:], commands)
        for command in commands:
            text = self.tool(command, "--help").stdout.decode()
            self.assertRegex(text, f"(?s)Examples:.*search-tool {command}")
            options = re.findall(r"^  (?:-., |    )(--[a-z-]+)", text, re.M)
            self.assertEqual(complete(command, "--"), ["--help", *options])
            for option in options:
                self.assertRegex(manual, f"{option}[^a-z-]")

    def test_values(self):
        self.assertEqual(complete("find", "--strategy", "km"), ["kmp"])
        self.assertEqual(complete("trace", "--strategy", "=", "km"), ["kmp"])
        self.assertEqual(complete("find", "--color", "=", "al"), ["always"])
        self.assertEqual(complete("find", "--encoding", "non"), ["none"])

    def test_files_are_left_to_the_shell(self):
        self.assertEqual(complete("find", "--color", "al"), [])
        self.assertEqual(complete("find", "--", "-"), [])
