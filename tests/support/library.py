"""Facts about the shared library that was built."""
import os
import subprocess
from pathlib import Path

SOURCE_ROOT = Path(__file__).resolve().parents[2]
LIBRARY = Path(os.environ["SEARCH_LIBRARY"])
GTK_LIBRARY = LIBRARY.parents[1] / "gui/libsearch-gtk/libsearch-gtk-1.so"


def output_of(*command, **options):
    """What a command prints, which must succeed."""
    run = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert run.returncode == 0, f"{command} failed:\n{run.stdout}{run.stderr}"
    return run.stdout


def exported_symbols(path):
    """Leaves out the marks that some linkers add, such as _end, and what gcov adds."""
    names = output_of("nm", "--dynamic", "--defined-only", "--just-symbols", path).split()
    names = [name for name in names if not name.startswith("__gcov")]
    return set(names) - {"mangle_path", "_end", "_edata", "__bss_start", "_init", "_fini"}
