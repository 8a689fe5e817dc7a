"""`%lsp SCRIPT` drives `hrc lsp` from a script, and prints what the server answers.

A line of the script is a command and its arguments, quoted as in a shell. A PLACE is text from the
document with `^` where the cursor is. The commands are the methods of `Session`.
"""

import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def uri(name: str) -> str:
    return name if ":" in name else Path(name).absolute().as_uri()


def position(before: str) -> Json:
    last_line = before.rpartition("\n")[2]
    return {"line": before.count("\n"), "character": len(last_line.encode("utf-16-le")) // 2}


def show(span: Json) -> str:
    return "-".join(f"{end['line']}:{end['character']}" for end in (span["start"], span["end"]))


class Connection:
    def __init__(self) -> None:
        self.server = subprocess.Popen(["hrc", "lsp"], stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE)
        self.published: dict[str, Json] = {}

    def write(self, data: bytes) -> None:
        assert self.server.stdin
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def send(self, body: bytes) -> None:
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def receive(self) -> Json:
        assert self.server.stdout
        length = int(self.server.stdout.readline().split(b":")[1])
        self.server.stdout.readline()
        message: Json = json.loads(self.server.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        return message

    def reply(self) -> Json:
        while "method" in (message := self.receive()):
            pass
        return message

    def notify(self, method: str, params: Json) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode())

    def call(self, method: str, params: Json) -> Any:
        request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
        self.send(json.dumps(request).encode())
        return self.reply()["result"]


class Session:
    def __init__(self) -> None:
        self.connection = Connection()
        self.texts: dict[str, str] = {}
        self.versions: dict[str, int] = {}

    def _tell(self, method: str, name: str, item: Json, **params: Any) -> None:
        self.versions[name] = self.versions.get(name, 0) + 1
        item |= {"uri": uri(name), "version": self.versions[name]}
        self.connection.notify("textDocument/" + method, {"textDocument": item, **params})

    def _ask(self, method: str, name: str, place: str = "^") -> Any:
        text = self.texts[name]
        cursor = position(text[:text.index(place.replace("^", "")) + place.index("^")])
        whole = {"start": position(""), "end": position(text)}
        return self.connection.call("textDocument/" + method, {
            "textDocument": {"uri": uri(name)}, "position": cursor,
            "range": whole if place == "^" else {"start": cursor, "end": cursor}})

    def start(self) -> None:
        print(*sorted(self.connection.call("initialize", {"capabilities": {}})["capabilities"]))
        self.connection.notify("initialized", {})

    def stop(self) -> None:
        self.connection.call("shutdown", {})
        self.exit()

    def exit(self) -> None:
        self.connection.notify("exit", {})
        print("exit status", self.connection.server.wait())

    def open(self, name: str, text: str = "") -> None:
        self.texts[name] = text or Path(name).read_text()
        self._tell("didOpen", name, {"languageId": "hr", "text": self.texts[name]})

    def close(self, name: str) -> None:
        self._tell("didClose", name, {})
        del self.versions[name]

    def replace(self, name: str, old: str, new: str) -> None:
        before, _, after = self.texts[name].partition(old)
        self.texts[name] = before + new + after
        span = {"start": position(before), "end": position(before + old)}
        self._tell("didChange", name, {}, contentChanges=[{"range": span, "text": new}])

    def diagnostics(self, name: str) -> None:
        """Waits, without asking, for diagnostics of the latest text that it has not printed."""
        published = self.connection.published
        while published.get(uri(name), {"version": 0}).get("version") != self.versions.get(name):
            self.connection.receive()
        items = published.pop(uri(name))["diagnostics"]
        print(len(items), "diagnostics")
        for item in items:
            print(show(item["range"]), item["severity"], item["code"], item["message"])
            for note in item["relatedInformation"]:
                print("  at", note["location"]["uri"], show(note["location"]["range"]))

    def hover(self, name: str, place: str) -> None:
        answer = self._ask("hover", name, place)
        print(answer and show(answer["range"]) + "\n" + answer["contents"]["value"].rstrip())

    def definition(self, name: str, place: str) -> None:
        for location in self._ask("definition", name, place) or []:
            print(location["uri"], show(location["range"]))

    def complete(self, name: str, place: str) -> None:
        for item in self._ask("completion", name, place)["items"]:
            print(show(item["textEdit"]["range"]), item["label"], "|", item["detail"])

    def symbols(self, name: str) -> None:
        for symbol in self._ask("documentSymbol", name):
            print(show(symbol["range"]), symbol["name"], "::", symbol["detail"],
                  *(child["name"] for child in symbol.get("children", [])))

    def hints(self, name: str) -> None:
        for hint in self._ask("inlayHint", name):
            print(f"{hint['position']['line']}:{hint['position']['character']}", hint["label"])

    def act(self, name: str, place: str) -> None:
        """Applies the actions that are offered there."""
        for action in self._ask("codeAction", name, place):
            print(action["title"])
            for edit in action["edit"]["changes"][uri(name)]:
                lines = self.texts[name].splitlines(keepends=True)
                lines.insert(edit["range"]["start"]["line"], edit["newText"])
                self.texts[name] = "".join(lines)
                self._tell("didChange", name, {}, contentChanges=[{"text": self.texts[name]}])

    def request(self, body: str) -> None:
        self.message(body)
        self.answer()

    def message(self, body: str) -> None:
        self.connection.send(body.encode())

    def noise(self, text: str) -> None:
        self.connection.write(text.encode().decode("unicode_escape").encode("latin-1"))

    def answer(self) -> None:
        reply = self.connection.reply()
        print("reply", reply["id"], reply["error"]["code"] if "error" in reply else reply["result"])

    def churn(self, name: str, old: str, count: str) -> None:
        """Makes many edits, each of them checked, and prints how much the server has grown."""
        sizes = []
        for edit in range(int(count)):
            self.replace(name, old, old + " (" if edit % 2 else old + " ")
            self._ask("inlayHint", name)
            self.replace(name, old + (" (" if edit % 2 else " "), old)
            status = Path(f"/proc/{self.connection.server.pid}/statm").read_text()
            sizes.append(int(status.split()[1]))
        growth = sizes[-1] / sizes[len(sizes) // 10]
        print("memory is flat" if growth < 1.1 else f"memory grew {growth:.2f} times")


if __name__ == "__main__":
    session = Session()
    for line in Path(sys.argv[1]).read_text().splitlines():
        if words := shlex.split(line, comments=True):
            print(">", line)
            getattr(session, words[0])(*words[1:])
