"""Configures lit. Start it as build/bin/hrc-lit, which says where the build and LLVM are."""

import os
import shlex
import shutil
import sys

import lit.formats

if "build" not in lit_config.params:
    lit_config.fatal("run the tests with `./dev test` or build/bin/hrc-lit")
build = lit_config.params["build"]
tests = os.path.dirname(os.path.abspath(__file__))

config.name = "hrc"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".hr", ".hs", ".lhs", ".fw", ".test"]
config.excludes = ["Inputs", "support"]
config.test_source_root = tests
config.test_exec_root = os.path.join(build, "test", "lit")

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(build, "bin"), lit_config.params["llvm_tools"], os.environ["PATH"]]
)
config.environment["LC_ALL"] = "C.UTF-8"
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"

for tool in ["ghc", "nvim", "tmux"]:
    if shutil.which(tool):
        config.available_features.add(tool)

# ASan reserves terabytes of addresses and is several times slower, so there only time is capped.
if lit_config.params["sanitize"] == "ON":
    config.available_features.add("sanitize")
    # LLVM is built without ASan but shares our copy of its arena code, so it would be handed
    # poisoned memory that it never unpoisons.
    config.environment["ASAN_OPTIONS"] = "detect_leaks=0:abort_on_error=1:allow_user_poisoning=0"
    config.environment["UBSAN_OPTIONS"] = "print_stacktrace=1:abort_on_error=1"
    capped = "prlimit --cpu=600"
else:
    capped = f"prlimit --cpu=60 --data={4 << 30}"


def script(name):
    return shlex.join([sys.executable, os.path.join(tests, "support", name)])


config.substitutions += [
    ("%run", script("run_levels.py")),
    ("%exits", script("exits.py")),
    ("%case", script("run_case.py")),
    ("%doc-examples", script("doc_examples.py")),
    ("%lsp", script("lsp_client.py")),
    ("%capped", capped),
    ("%python", shlex.quote(sys.executable)),
    ("%root", shlex.quote(os.path.dirname(tests))),
    ("%build", shlex.quote(build)),
]
