"""interrupt.py COMMAND...: sends SIGINT once the command has printed a line, and shows its end."""
import signal
import subprocess
import sys
import time


def main(command: list[str]) -> None:
    # A test runner may ignore the signal, and children inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as child:
        assert child.stdout
        child.stdout.readline()
        time.sleep(0.1)  # Not needed to pass: it lets the program get into its loop or its wait.
        child.send_signal(signal.SIGINT)
        try:
            status = child.wait(timeout=120)
        finally:
            child.kill()
        print(f"{child.stdout.read()}status {status}")


if __name__ == "__main__":
    main(sys.argv[1:])
