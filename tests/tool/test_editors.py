"""The manual's lines for Vim and Emacs, run in each, land on the match."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from searchtool import TOOL, ToolTestCase

MANUAL = (Path(__file__).parents[2] / "docs" / "tool.md").read_text(encoding="utf-8")

# Each place, with its column in characters from 1.
PLACES = ["a b/ação.txt:2:7", "legacy.txt:1:6", "z.txt:3:2"]

VIM_STEPS = """silent grep needle
let places = []
for entry in range(1, len(getqflist()))
  if getqflist()[entry - 1].valid
    execute 'silent cc' entry
    call add(places, expand('%:.') . ':' . line('.') . ':' . charcol('.'))
  endif
endfor
call writefile(places, '../places')
quitall!
"""

EMACS_STEPS = """
(let ((top default-directory) (found (grep (concat grep-command "needle"))) (places ""))
  (while (get-buffer-process found) (accept-process-output nil 0.05))
  (ignore-errors
    (while t
      (next-error)
      (set-buffer (window-buffer))
      (goto-char (window-point))
      (setq places (format "%s%s:%d:%d\\n" places (file-relative-name buffer-file-name top)
                           (line-number-at-pos) (- (point) (line-beginning-position) -1)))))
  (write-region places nil (expand-file-name "../places" top)))
"""


class Editors(ToolTestCase):
    def visit(self, language, steps, *command):
        self.write("project/a b/ação.txt", "first\r\nmaçã, needle\r\n")
        self.write("project/legacy.txt", "café needle\n".encode("cp1252"))
        self.write("project/z.txt", "\n\n\tneedle: 4:5\n")
        self.write("project/binary", "needle\0")
        self.write("project/build/made.txt", "needle\n")
        self.write("project/.gitignore", "build\n")
        settings = re.search(f"```{language}\n(.*?)```", MANUAL, re.S)[1]
        script = self.write("script", settings + steps)
        subprocess.run([*command, script], cwd=self.folder / "project", check=True, timeout=120,
                       stdin=subprocess.DEVNULL, capture_output=True,
                       env={**os.environ, "HOME": str(self.folder), "SHELL": "/bin/sh",
                            "PATH": f"{os.path.dirname(TOOL)}:{os.environ['PATH']}"})
        self.assertEqual((self.folder / "places").read_text(encoding="utf-8").splitlines(), PLACES)

    @unittest.skipUnless(shutil.which("vim"), "needs Vim")
    def test_vim(self):
        self.visit("vim", VIM_STEPS, "vim", "-u", "NONE", "-N", "-n", "--not-a-term", "-S")

    @unittest.skipUnless(shutil.which("emacs"), "needs Emacs")
    def test_emacs(self):
        self.visit("elisp", EMACS_STEPS, "emacs", "-Q", "--batch", "-l")
