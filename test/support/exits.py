"""`%exits STATUS COMMAND...` succeeds if the command exits with just that status.

`not` takes any failure, and so cannot tell the user's error (1) from a bug in hrc (70).
"""

import subprocess
import sys

if __name__ == "__main__":
    status = subprocess.call(sys.argv[2:])
    if status != int(sys.argv[1]):
        sys.exit(f"exit status {status}, wanted {sys.argv[1]}")
