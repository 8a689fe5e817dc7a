#!/usr/bin/env python3
"""Compares what the library's modules export with GHC's modules of the same names.

It prints docs/library/missing.md: the names that only GHC has, and those that hrc does not accept
at GHC's type. TABLE gets stdlib/missing.txt, from which hrc's errors know the former.
Usage: compare_exports.py HRC TABLE
"""

import re
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "stdlib"))
from exports import Key, exports, public_modules  # noqa: E402

INTRODUCTION = """\
# What the library lacks

Each module that GHC 9.0 has too is compared with GHC's, name by name and type by type. A module
that is not listed here has all of GHC's names at GHC's types, with the type variables in GHC's
order. Instances are not compared.

This page is what `test/stdlib/compare_exports.py hrc stdlib/missing.txt` prints.

| Module | Missing | At another type |
| --- | --- | --- |"""
SEPARATOR = "@@@"
LONGEST_LIST = 60
PACKAGES = ["base", "array", "containers", "deepseq", "mtl", "transformers", "pretty"]


def ask_ghci(questions: list[str]) -> list[str]:
    """The answer to each question, on one line. It is empty if GHC refuses the question."""
    script = "".join(f'{question}\nPrelude.putStrLn "{SEPARATOR}"\n' for question in questions)
    command = ["ghci", "-v0", "-ignore-dot-ghci", "-XNoImplicitPrelude", "-fprint-explicit-foralls"]
    output = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    without_packages = re.sub(r"[\w-]+-[\d.]+:(?=[A-Z])", "", output.stdout)
    return [" ".join(answer.split()) for answer in without_packages.split(SEPARATOR + "\n")[:-1]]


def names_in_ghc() -> dict[str, list[str]]:
    answers = ask_ghci([f'import qualified {name} as M{n}\n:complete repl 9999 "M{n}."'
                        for n, name in enumerate(public_modules())])
    listed = {name: re.findall(r'"M\d+\.([^"]+)"', answer.replace("\\\\", "\\"))
              for name, answer in zip(public_modules(), answers)}
    return {module: names for module, names in listed.items() if names}


def spelt(name: str) -> str:
    return name if re.match(r"\w", name) else f"({name})"


def types_in_ghc(values: list[tuple[str, str]]) -> list[str]:
    answers = ask_ghci([f":type +v ({module}.{name})" for module, name in values])
    return [answer.partition(" :: ")[2] for answer in answers]


@cache
def our_type_names() -> dict[str, str]:
    """From the name that GHC prints for a type, often in an internal module, to ours."""
    ours = [(module, key.name.strip("()")) for module in reversed(public_modules())
            for key in exports(module) if key.is_type]
    answers = ask_ghci([f":kind! ({module}.{name})" for module, name in ours])
    names = {name: f"{module}.{name}" for module, name in ours}  # a synonym's answer is no name
    for (module, name), answer in zip(ours, answers):
        names[answer.partition(" = ")[2].strip("()")] = f"{module}.{name}"
    return names


def translated(type_: str, module: str) -> str:
    """GHC's type in our modules' names."""
    def ours(match: re.Match[str]) -> str:
        names = our_type_names()
        if match[0] in names:
            return names[match[0]]
        is_near = Key(True, match[1]) in exports(module)
        return f"{module}.{match[1]}" if is_near else names.get(match[1], match[0])

    type_ = type_.replace("GHC.Stack.Types.HasCallStack =>", "")
    return re.sub(r"(?:[A-Z]\w*\.)+([A-Z][\w']*|:\S+)", ours, type_)


def definition(name: str, type_: str, value: str) -> str:
    """Gives a value a type, and passes it the type's variables, which checks their order."""
    quantifier = re.match(r"forall ([^.]*)\. ", type_)
    if not quantifier:
        return f"{name} :: {type_}; {name} = {value}"
    if re.search(r"[{]|\bk\d?\b", quantifier[1]):  # with variables for kinds, which hrc infers
        return f"{name} :: {type_[quantifier.end():]}; {name} = {value}"
    variables = re.sub(r"\((\S+) :: (?:[^()]|\([^()]*\))*\)", r"\1", quantifier[1]).split()
    return f"{name} :: {type_}; {name} = {' @'.join([value, *variables])}"


def refused(hrc: str, module: str, types: dict[str, str]) -> list[str]:
    """The names that hrc does not accept at these types."""
    lines = [definition(f"x{n}", translated(type_, module), f"({module}.{name})")
             for n, (name, type_) in enumerate(types.items())]
    used = set(re.findall(r"((?:[A-Z]\w*\.)*[A-Z]\w*)\.[\w:]", " ".join(lines))) | {module}
    imports = "; ".join(f"import qualified {name}" for name in public_modules() if name in used)
    header = "{-# LANGUAGE ScopedTypeVariables, TypeApplications #-} module Types where"
    found: set[int] = set()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Types.hs")
        while True:  # errors of one stage hide those of the next
            kept = ["" if n in found else line for n, line in enumerate(lines)]
            source.write_text("\n".join([header, imports, *kept]), encoding="utf-8")
            check = subprocess.run([hrc, "check", source], capture_output=True, text=True)
            if check.returncode == 0:
                return [name for n, name in enumerate(types) if n in found]
            error_lines = re.findall(r"Types.hs:(\d+):\d+: error", check.stderr)
            faulty = {int(line) - 3 for line in error_lines}
            if faulty <= found:
                sys.exit(check.stderr)
            found |= faulty


def cell(names: list[str]) -> str:
    if len(names) > LONGEST_LIST:
        return f"{len(names)} names"
    return "`" + " ".join(map(spelt, names)).replace("|", "\\|") + "`" if names else ""


def missing_modules(package: str) -> list[str]:
    """Without those that are internal to GHC or to the package."""
    command = ["ghc-pkg", "field", package, "exposed-modules", "--simple-output"]
    listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return [name for name in re.findall(r"[A-Z][\w.]*", re.sub(r" from \S+", "", listed))
            if name not in public_modules() and not re.search(r"^GHC\.|Internal", name)]


def main() -> None:
    theirs = names_in_ghc()
    values = [(module, name) for module, names in theirs.items() for name in names
              if Key(False, spelt(name)) in exports(module)]
    types: dict[str, dict[str, str]] = {module: {} for module in theirs}
    for (module, name), type_ in zip(values, types_in_ghc(values)):
        if type_:
            types[module][name] = type_

    print(INTRODUCTION)
    table = []
    for module, names in theirs.items():
        ours = {key.name for key in exports(module)}
        missing = sorted({name for name in names if spelt(name) not in ours})
        if missing:
            table.append(" ".join([module, *missing]) + "\n")
        different = refused(sys.argv[1], module, types[module])
        if missing or different:
            print(f"| [{module}]({module}.md) | {cell(missing)} | {cell(different)} |")
    Path(sys.argv[2]).write_text("".join(table))
    print("\n| Package | Missing modules, besides `GHC.*` and internal ones |\n| --- | --- |")
    for package in PACKAGES:
        print(f"| {package} | {cell(missing_modules(package))} |")


if __name__ == "__main__":
    main()
