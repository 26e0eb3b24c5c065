"""What the figures were measured on."""

import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

LIBRARY_PEERS = ["Hyperscan", "PCRE2-JIT", "memmem"]
PROGRAM_PEERS = ["rg", "ugrep", "grep", "tre-agrep"]


def read_cpu_field(field):
    path = Path("/proc/cpuinfo")
    found = re.search(rf"^{field}\s*: (.*)", path.read_text() if path.exists() else "", re.M)
    return found[1] if found else ""


def has_avx512():
    return ("avx512bw" in read_cpu_field("flags").split()
            and os.environ.get("SEARCH_SIMD", "avx512") == "avx512")


def find_version(program):
    if shutil.which(program) is None:
        return "missing"
    output = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
    found = re.search(r"\d+(\.\d+)+", output.stdout)
    return found[0] if found else "of unknown version"


def describe(harness):
    peers = [f"{name} {harness.versions.get(name, 'missing')}"
             for name in [*LIBRARY_PEERS, "GtkSourceView"]]
    peers += [f"{name} {find_version(name)}" for name in PROGRAM_PEERS]
    return [
        f"Processor: {read_cpu_field('model name') or platform.machine()}, {os.cpu_count()} cores; "
        f"targets for {'AVX-512' if has_avx512() else 'AVX2'}",
        "Peers: " + ", ".join(peers),
        "Texts: " + ("real corpora" if harness.corpora.source else
                     "generated stand-ins; the targets were set on the real corpora"),
    ]
