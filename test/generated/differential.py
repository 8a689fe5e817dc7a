"""Compiles random programs in several ways, all of which must print the same.

The ways are -O0, -O2, -O2 with HR_GC_STRESS=1, and with `--ghc` also GHC.
"""

import harness
from programs import Generator

GHC = ["runghc", "--ghc-arg=-w", "-XRankNTypes", "-XGADTs", "-XBangPatterns", "-XFlexibleContexts"]


def main() -> None:
    parser = harness.options(__doc__, count=3)
    parser.add_argument("--definitions", type=int, default=12, help="in each program")
    parser.add_argument("--size", type=int, default=60, help="of each definition")
    parser.add_argument("--ghc", action="store_true")
    arguments = parser.parse_args()
    lines = 0
    with harness.Scratch() as scratch:
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            text = Generator(seed).program(arguments.definitions, arguments.size)
            source, executable = scratch.write("program.hr", text), scratch.folder / "program"
            scratch.write("seed", f"{seed}\n")
            options = ["-w", "--verify-core"]
            expected = scratch.succeed([arguments.hrc, "run", "-O0", *options, source])
            scratch.succeed([arguments.hrc, "-O2", *options, source, "-o", executable])
            outputs = {"O2": scratch.succeed([executable]),
                       "stress": scratch.succeed([executable], HR_GC_STRESS="1")}
            if arguments.ghc:
                outputs["ghc"] = scratch.succeed([*GHC, scratch.write("Program.hs", text)])
            for way, output in outputs.items():
                if output != expected:
                    scratch.write("O0.out", expected)
                    scratch.write(f"{way}.out", output)
                    scratch.fail(f"seed {seed}: O0.out and {way}.out differ")
            lines += expected.count("\n")
    print(f"{arguments.count} programs printed the same {lines} lines in every way")


if __name__ == "__main__":
    main()
