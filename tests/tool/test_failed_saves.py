"""However `replace --in-place` fails, the old content is whole or recoverable."""
import ctypes
import os
import resource
import signal

from searchtool import ToolTestCase

OLD = b"a cat sat on line after line\n" * 20000
NEW = OLD.replace(b"cat", b"leopard")
REPLACE = ("replace", "--in-place", "cat", "leopard", "pets/list.txt")
MORE_CALLS_THAN_A_SAVE_MAKES = 24


def obey_permissions():
    """Root may write anywhere, unless it gives that up."""
    pr_capbset_drop, cap_dac_override = 24, 1
    ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)


class FailedSaves(ToolTestCase):
    def setUp(self):
        super().setUp()
        self.path = self.write("pets/list.txt", OLD)

    def neighbours(self):
        return [path for path in self.path.parent.iterdir() if path != self.path]

    def spoil_each_call(self, fault):
        """Yields a run for each step at which a save can fail, with and without a hard link."""
        for linked in (False, True):
            if linked:
                os.link(self.path, self.folder / "other-name")
            statuses = []
            for step in range(1, MORE_CALLS_THAN_A_SAVE_MAKES):
                self.path.write_bytes(OLD)
                for path in self.neighbours():
                    path.unlink()
                run = self.tool(*REPLACE, status=None, env={
                    **os.environ, "LD_PRELOAD": os.environ["SEARCH_FAULTS_LIBRARY"],
                    "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
                    "FAULT": fault, "FAULT_AT": str(step)})
                statuses.append(run.returncode)
                yield run
            self.assertNotEqual(statuses[0], 0)
            self.assertEqual(statuses[-1], 0)

    def check_reported_and_whole(self, fault, cause):
        for run in self.spoil_each_call(fault):
            self.assertTrue(self.path.read_bytes() == (OLD if run.returncode else NEW))
            self.assertEqual(self.neighbours(), [])
            if run.returncode:
                self.assertEqual(run.returncode, 2)
                self.assertRegex(run.stderr, b"list.txt.*" + cause)

    def test_full_disk(self):
        self.check_reported_and_whole("full", b"No space left")

    def test_disk_error(self):
        self.check_reported_and_whole("error", b"Input/output error")

    def test_kill(self):
        n_recovered = 0
        for run in self.spoil_each_call("kill"):
            self.assertIn(run.returncode, (0, -signal.SIGKILL))
            if self.path.read_bytes() not in (OLD, NEW):
                self.assertEqual(self.path.stat().st_nlink, 2)
                [backup] = self.path.parent.glob("list.txt.*~")
                self.assertTrue(backup.read_bytes() == OLD)
                n_recovered += 1
        self.assertGreater(n_recovered, 0)

    def test_limit_on_file_size(self):
        self.assert_refused(REPLACE, "list.txt", "too large", preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (len(OLD), len(OLD))))
        self.assertTrue(self.path.read_bytes() == OLD)
        self.assertEqual(self.neighbours(), [])

    def check_read_only(self, path, *causes):
        path.chmod(0o555)
        self.addCleanup(path.chmod, 0o755)
        self.assert_refused(REPLACE, "Permission denied", *causes, preexec_fn=obey_permissions)
        self.assertTrue(self.path.read_bytes() == OLD)
        self.tool("replace", "--in-place", "dog", "wolf", self.path, status=1,
                  preexec_fn=obey_permissions)

    def test_read_only_folder(self):
        self.check_read_only(self.path.parent, "list.txt", "folder")

    def test_read_only_file(self):
        self.check_read_only(self.path, "list.txt")
