"""Runs the unittest cases of one file and reports them as TAP, for Meson.

usage: tap.py FILE [NAME...]      (only the tests whose names hold a NAME)
"""
import importlib
import sys
import unittest
from pathlib import Path


class TapResult(unittest.TestResult):
    """Prints a line for each outcome as it comes."""

    def __init__(self):
        super().__init__()
        self.n_reported = 0

    def report(self, test, passed, directive="", details=""):
        self.n_reported += 1
        name = ascii(test.id())[1:-1].replace("#", "\\x23")
        print(f"{'ok' if passed else 'not ok'} {self.n_reported} {name}{directive}", flush=True)
        print(details, end="", file=sys.stderr, flush=True)

    def addSuccess(self, test):
        self.report(test, True)

    def addSkip(self, test, reason):
        self.report(test, True, directive=f" # SKIP {reason}")

    def addError(self, test, err):
        super().addError(test, err)
        self.report(test, False, details=self.errors[-1][1])

    addFailure = addError

    def addSubTest(self, test, subtest, err):
        if err is not None:
            self.addError(subtest, err)


def main():
    path = Path(sys.argv[1]).resolve()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(path.parent))
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{name}*" for name in sys.argv[2:]] or None
    result = TapResult()
    loader.loadTestsFromModule(importlib.import_module(path.stem)).run(result)
    print(f"1..{result.n_reported}")
    return 0 if result.n_reported and result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main())
