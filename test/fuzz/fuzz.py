"""Runs one fuzzer, starting from the project's own test programs. `./dev fuzz` calls it.

The corpus and any findings stay in the folder `fuzz` of the build, so a later run goes on from it.
"""

import argparse
import os
import resource
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LONGEST = 3000
WORDS = r"""
case of let in where data newtype type forall module import qualified as hiding if then else do
primitive foreign ccall prog infixl infixr infix deriving fomega main otherwise undefined Int Double
Char Bool List Maybe IO Nil Cons True Tuple2 :: -> <- => .. \ \\ @ ~ ! | _ * = . ; , {- -} -- ∀ → λ
class instance default pattern method superclass Eq Ord Show Num Functor Monad Integer Constraint
""".split()


def write_seeds(hrc: Path, language: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sources = [*ROOT.glob("test/**/*.h[rs]"), *ROOT.glob("examples/*.h[rs]")]
    if language != "fw":
        texts = [source.read_bytes() for source in sources]
    else:
        texts = [proof.read_bytes() for proof in ROOT.glob("test/**/*.fw")]
        texts += [subprocess.run([hrc, "--emit-fomega", source], capture_output=True).stdout
                  for source in sources]
    for number, text in enumerate(texts):
        # Comments would soak up mutations, and a long file is cut between two declarations.
        text = b"".join(line for line in text.splitlines(True) if not line.startswith(b"--"))
        end = len(text) if len(text) <= LONGEST else text.rfind(b"\n\n", 0, LONGEST)
        (folder / str(number)).write_bytes(text[:max(end, 0)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="made with -DHRC_FUZZ=ON")
    parser.add_argument("--hrc", type=Path, required=True, help="to print the .fw seeds")
    parser.add_argument("language", choices=["hr", "hs", "fw"])
    parser.add_argument("seconds", type=int, nargs="?", default=900)
    arguments = parser.parse_args()
    work = arguments.build.resolve() / "fuzz" / arguments.language
    write_seeds(arguments.hrc, arguments.language, work / "seeds")
    (work / "corpus").mkdir(exist_ok=True)
    (work / "words").write_text("".join(
        '"' + "".join(f"\\x{byte:02x}" for byte in f" {word} ".encode()) + '"\n' for word in WORDS))

    fuzzer = arguments.build.resolve() / "bin" / f"hrc-fuzz-{arguments.language}"
    resource.setrlimit(resource.RLIMIT_STACK, (1 << 30, 1 << 30))  # hrc runs on a large stack too
    os.chdir(work)
    os.execv(fuzzer, [fuzzer, "corpus", "seeds", "-dict=words", f"-max_len={LONGEST}",
                      f"-max_total_time={arguments.seconds}", "-timeout=60", "-rss_limit_mb=2048",
                      "-print_final_stats=1"])


if __name__ == "__main__":
    main()
