"""Writes the part of the runtime that C++ cannot express, as LLVM IR: calls.py CALLS SYMBOLS.

These functions use the convention of generated code and end in guaranteed tail calls: updating a
thunk, applying an unknown function, partial applications and selector thunks. Compiling them once,
here, spares every program that time. SYMBOLS gets the table by which the JIT finds the runtime.
"""
import re
import sys
from pathlib import Path

RUNTIME = Path(__file__).parents[2] / "runtime"
LAYOUT = (RUNTIME / "Layout.h").read_text()


def constant(name: str) -> int:
    return int(re.findall(rf"constexpr Word {name} = (\d+);", LAYOUT)[0])


WORD = constant("WordSize")
TAG_MASK = constant("TagMask")
UPDATE_TAG = constant("UpdateTag")
MAX_ARITY = constant("MaxArity")
KINDS = re.findall(r"^  (\w+),", LAYOUT.split("enum class Kind")[1].split("}")[0], re.MULTILINE)
# The fields of `Registers` in Abi.h.
REGISTERS = ["heapLimit", "youngStart", "youngSize", "rememberedTop", "rememberedEnd", "hp", "sp"]

RESULT = "{ptr, ptr, i64}"
PROLOGUE = """
@hrRegisters = external dso_local global [7 x i64]
declare dso_local ptr @hrCollect(ptr, ptr)
declare dso_local void @hrGrowRemembered()
declare dso_local i64 @hrResolveAlias(i64)
declare dso_local void @hrFailLoop()
declare dso_local void @hrFailAgain(i64, i64)
attributes #0 = { nounwind "no_callee_saved_registers" }
!0 = !{!"branch_weights", i32 1, i32 1000}
"""


def layout(kind: str, values: int, raws: int = 0, identity: int = 0) -> int:
    """Layout::make."""
    return (1 | KINDS.index(kind) << constant("KindShift") | values << constant("ValuesShift")
            | (values + raws) << constant("FieldsShift") | identity << constant("IdShift"))


def function_tag(arity: int) -> int:
    return constant("FirstObjectTag") + arity - 1


def address(name: str) -> str:
    return f"ptrtoint (ptr @{name} to i64)"


def register(name: str) -> str:
    return f"getelementptr (i64, ptr @hrRegisters, i64 {REGISTERS.index(name)})"


class Function:
    """One function's text. `hp` and `sp` name the current heap and root stack pointers."""

    def __init__(self, name: str, arity: int = 0, prefix: int | None = None) -> None:
        self.name = name
        self.hp, self.sp = "%hp", "%sp"
        self.args = [f"%a{i}" for i in range(arity)]
        params = self.operands("%nest", [f"%a{i}" for i in range(MAX_ARITY)])
        self.head = f"swiftcc {RESULT} @{name}({params}) #0"
        if prefix is not None:
            self.head += f" align {WORD} prefix i64 {prefix}"
        self.lines = ["  %self = ptrtoint ptr %nest to i64"]

    def text(self) -> str:
        return "\n".join([f"define dso_local {self.head} {{", *self.lines, "}\n"])

    def operands(self, closure: str, args: list[str]) -> str:
        fixed = [f"ptr swiftself {self.hp}", f"ptr swiftasync {self.sp}", f"ptr nest {closure}"]
        padded = args + ["poison"] * (MAX_ARITY - len(args))
        return ", ".join(fixed + [f"i64 {arg}" for arg in padded])

    def do(self, instruction: str) -> None:
        self.lines.append(f"  {instruction}")

    def let(self, instruction: str) -> str:
        name = f"%v{len(self.lines)}"
        self.do(f"{name} = {instruction}")
        return name

    def block(self, label: str) -> None:
        """Starts a block that the pointers reach as they were on entry."""
        self.lines.append(f"{label}:")
        self.hp, self.sp = "%hp", "%sp"

    def branch(self, test: str, label: str, rarely: bool = False) -> None:
        """Goes to `label` if the comparison holds, and otherwise carries on."""
        condition = self.let(f"icmp {test}")
        rest = f"next{len(self.lines)}"
        self.do(f"br i1 {condition}, label %{label}, label %{rest}" + ", !prof !0" * rarely)
        self.lines.append(f"{rest}:")

    def tag(self, value: str) -> str:
        return self.let(f"and i64 {value}, {TAG_MASK}")

    def offset(self, pointer: str, size: int) -> str:
        return self.let(f"getelementptr i8, ptr {pointer}, i64 {size}")

    def field(self, value: str, tag: int, index: int) -> str:
        return self.offset(self.pointer(value), index * WORD - tag)

    def load(self, pointer: str) -> str:
        return self.let(f"load i64, ptr {pointer}")

    def store(self, pointer: str, words: list[str]) -> str:
        for i, word in enumerate(words):
            self.do(f"store i64 {word}, ptr {self.offset(pointer, i * WORD)}")
        return self.offset(pointer, len(words) * WORD)

    def push(self, roots: list[str]) -> None:
        self.sp = self.store(self.sp, roots)

    def pop(self, count: int) -> list[str]:
        self.sp = self.offset(self.sp, -count * WORD)
        return [self.load(self.offset(self.sp, i * WORD)) for i in range(count)]

    def pointer(self, word: str) -> str:
        return self.let(f"inttoptr i64 {word} to ptr")

    def call(self, code: str, closure: str, args: list[str]) -> str:
        operands = self.operands(self.pointer(closure), args)
        result = self.let(f"call swiftcc {RESULT} {code}({operands}) #0")
        self.hp, self.sp, value = (self.let(f"extractvalue {RESULT} {result}, {i}")
                                   for i in range(3))
        return value

    def jump(self, code: str, closure: str, args: list[str]) -> None:
        operands = self.operands(self.pointer(closure), args)
        result = self.let(f"musttail call swiftcc {RESULT} {code}({operands}) #0")
        self.do(f"ret {RESULT} {result}")

    def ret(self, value: str) -> None:
        result = "poison"
        for i, part in enumerate([f"ptr {self.hp}", f"ptr {self.sp}", f"i64 {value}"]):
            result = self.let(f"insertvalue {RESULT} {result}, {part}, {i}")
        self.do(f"ret {RESULT} {result}")

    def check_heap(self) -> None:
        limit = self.let(f"load ptr, ptr {register('heapLimit')}")
        self.branch(f"ugt ptr {self.hp}, {limit}", "collect", rarely=True)

    def collect_and_retry(self) -> None:
        self.block("collect")
        self.push(["%self", *self.args])
        self.hp = self.let(f"call ptr @hrCollect(ptr {self.hp}, ptr {self.sp})")
        closure, *args = self.pop(1 + len(self.args))
        self.jump(f"@{self.name}", closure, args)

    def fail(self, call: str) -> None:
        """Raises, with the two pointers published."""
        self.do(f"store ptr {self.hp}, ptr {register('hp')}")
        self.do(f"store ptr {self.sp}, ptr {register('sp')}")
        self.do(f"call void @{call}")
        self.do("unreachable")

    def age(self, word: str, test: str) -> str:
        """A comparison that holds for a young address (`ult`) or for any other (`uge`)."""
        distance = self.let(f"sub i64 {word}, {self.load(register('youngStart'))}")
        return f"{test} i64 {distance}, {self.load(register('youngSize'))}"


def with_c_signature(head: str) -> Function:
    f = Function(re.findall(r"@(\w+)", head)[0])
    f.head = f"{head} nounwind"
    f.lines = []
    return f


def remember() -> Function:
    f = with_c_signature("preserve_mostcc void @hrRemember(ptr %slot)")
    top = f.let(f"load ptr, ptr {register('rememberedTop')}")
    f.do(f"store ptr %slot, ptr {top}")
    after = f.offset(top, WORD)
    f.do(f"store ptr {after}, ptr {register('rememberedTop')}")
    end = f.let(f"load ptr, ptr {register('rememberedEnd')}")
    f.branch(f"eq ptr {after}, {end}", "full", rarely=True)
    f.do("ret void")
    f.block("full")
    f.do("call void @hrGrowRemembered()")
    f.do("ret void")
    return f


def write() -> Function:
    """Stores a young value in a reference or an array. A slot that held one is remembered."""
    f = with_c_signature("preserve_mostcc void @hrWrite(ptr %slot, i64 %value)")
    before = f.load("%slot")
    f.store("%slot", ["%value"])
    f.branch(f.age(f.let("ptrtoint ptr %slot to i64"), "ult"), "done")
    f.branch(f"eq i64 {f.tag(before)}, {constant('ImmediateTag')}", "note")
    f.branch(f.age(before, "uge"), "note")
    f.do("br label %done")
    f.block("note")
    f.do("call preserve_mostcc void @hrRemember(ptr %slot)")
    f.do("br label %done")
    f.block("done")
    f.do("ret void")
    return f


def update() -> Function:
    """Ends every thunk: `self` is the thunk, with the update tag, and the argument its result.

    If that is another thunk that has not run, `self` becomes its alias and it runs in our place,
    so a chain of thunks that end in each other takes no stack. This is also a thunk's heap check.
    Optimised code does the usual case itself.
    """
    f = Function("hrUpdate", 1)
    f.check_heap()
    f.branch(f"eq i64 {f.tag('%a0')}, 0", "thunk")
    header = f.field("%self", UPDATE_TAG, 0)
    f.store(header, ["%a0"])
    f.branch(f.age("%self", "uge"), "old", rarely=True)
    f.ret("%a0")
    f.block("old")
    f.do(f"call preserve_mostcc void @hrRemember(ptr {header})")
    f.ret("%a0")

    f.block("thunk")
    code = f.load(f.field("%a0", 0, 0))
    f.branch(f"ne i64 {f.tag(code)}, 0", "finished")
    f.branch(f"eq i64 {code}, {address('hrAlias')}", "alias", rarely=True)
    f.store(f.field("%self", UPDATE_TAG, 0), [address("hrAlias"), "%a0"])
    f.branch(f.age("%self", "uge"), "oldAlias", rarely=True)
    f.jump(f.pointer(code), "%a0", [])
    f.block("oldAlias")
    f.do(f"call preserve_mostcc void @hrRemember(ptr {f.field('%self', UPDATE_TAG, 1)})")
    f.jump(f.pointer(code), "%a0", [])
    f.block("finished")
    f.jump("@hrUpdate", "%self", [code])
    f.block("alias")
    f.jump("@hrUpdate", "%self", [f.let("call i64 @hrResolveAlias(i64 %a0)")])
    f.collect_and_retry()
    return f


def enter() -> Function:
    """Evaluates the thunk `self` in tail position, or hands it to a thunk that waits for it."""
    f = Function("hrEnter")
    code = f.load(f.field("%self", 0, 0))
    f.branch(f"ne i64 {f.tag(code)}, 0", "finished")
    top = f.load(f.offset(f.sp, -WORD))
    f.branch(f"ne i64 {f.tag(top)}, {UPDATE_TAG}", "run")
    f.branch(f"ne i64 {f.load(f.field(top, UPDATE_TAG, 0))}, {address('hrBlackhole')}", "run")
    f.ret("%self")
    f.block("run")
    f.jump(f.pointer(code), "%self", [])
    f.block("finished")
    f.ret(code)
    return f


def blackhole() -> Function:
    f = Function("hrBlackhole", prefix=layout("Thunk", 0, 1))
    f.fail("hrFailLoop()")
    return f


def raise_again() -> Function:
    """What the thunks that an exception has cut short stand for. It holds the payload and cause."""
    f = Function("hrRaiseAgain", prefix=layout("Thunk", 1, 1))
    payload, cause = (f.load(f.field("%self", 0, index)) for index in (1, 2))
    f.fail(f"hrFailAgain(i64 {payload}, i64 {cause})")
    return f


def alias() -> Function:
    """An alias's target has started to run, so if it has no value yet it needs itself."""
    f = Function("hrAlias", prefix=layout("Alias", 1))
    target = f.load(f.field("%self", 0, 1))
    f.branch(f"ne i64 {f.tag(target)}, 0", "chain", rarely=True)
    value = f.load(f.field(target, 0, 0))
    f.branch(f"eq i64 {f.tag(value)}, 0", "chain", rarely=True)
    f.ret(value)
    f.block("chain")
    f.jump("@hrEvaluate", f.let("call i64 @hrResolveAlias(i64 %self)"), [])
    return f


def evaluate() -> Function:
    f = Function("hrEvaluate")
    f.branch(f"ne i64 {f.tag('%self')}, 0", "value")
    code = f.load(f.field("%self", 0, 0))
    f.branch(f"ne i64 {f.tag(code)}, 0", "finished")
    f.jump(f.pointer(code), "%self", [])
    f.block("finished")
    f.ret(code)
    f.block("value")
    f.ret("%self")
    return f


def selector(index: int) -> Function:
    f = Function(f"hrSelect{index}", prefix=layout("Selector", 1, identity=index))
    subject = f.load(f.field("%self", 0, 1))
    f.store(f.field("%self", 0, 0), [address("hrBlackhole")])
    f.push([f.let(f"add i64 %self, {UPDATE_TAG}")])
    value = f.call("@hrEvaluate", subject, [])
    field = f.load(f.field(f.let(f"and i64 {value}, {~TAG_MASK}"), 0, index))
    f.jump("@hrUpdate", f.pop(1)[0], [field])
    return f


def partial(held: int, missing: int) -> Function:
    """The code of a function that has `held` of its arguments."""
    f = Function(f"hrPartial{held}of{held + missing}", missing, layout("Function", 1 + held))
    function, *args = (f.load(f.field("%self", function_tag(missing), 1 + i))
                       for i in range(1 + held))
    code = f.load(f.field(function, function_tag(held + missing), 0))
    f.jump(f.pointer(code), function, args + f.args)
    return f


def apply(count: int) -> Function:
    """Applies `self`, a thunk or a function of any arity, to `count` arguments."""
    f = Function(f"hrApply{count}", count)
    arities = range(1, MAX_ARITY + 1)
    f.branch(f"eq i64 {f.tag('%self')}, 0", "thunk")
    for arity in sorted(arities, key=lambda arity: abs(arity - count)):
        f.branch(f"eq i64 {f.tag('%self')}, {function_tag(arity)}", f"arity{arity}")
    f.do("unreachable")

    f.block("thunk")
    code = f.load(f.field("%self", 0, 0))
    f.branch(f"ne i64 {f.tag(code)}, 0", "finished")
    f.push(f.args)
    function = f.call(f.pointer(code), "%self", [])
    f.jump(f"@{f.name}", function, f.pop(count))
    f.block("finished")
    f.jump(f"@{f.name}", code, f.args)

    for arity in arities:
        f.block(f"arity{arity}")
        if arity > count:
            f.check_heap()
            start = f.let(f"ptrtoint ptr {f.hp} to i64")
            f.hp = f.store(f.hp, [address(f"hrPartial{count}of{arity}"), "%self", *f.args])
            f.ret(f.let(f"add i64 {start}, {function_tag(arity - count)}"))
            continue
        code = f.pointer(f.load(f.field("%self", function_tag(arity), 0)))
        if arity == count:
            f.jump(code, "%self", f.args)
        else:
            f.push(f.args[arity:])
            function = f.call(code, "%self", f.args[:arity])
            f.jump(f"@hrApply{count - arity}", function, f.pop(count - arity))
    f.collect_and_retry()
    return f


def perform() -> Function:
    f = with_c_signature("{ptr, i64} @hrPerform(ptr %hp, ptr %sp, i64 %self)")
    value = f.call("@hrApply1", "%self", [str(constant("Filler"))])
    result = f.let(f"insertvalue {{ptr, i64}} poison, ptr {f.hp}, 0")
    f.do("ret {ptr, i64} " + f.let(f"insertvalue {{ptr, i64}} {result}, i64 {value}, 1"))
    return f


def symbol_table(functions: list[Function]) -> str:
    headers = "".join((RUNTIME / name).read_text() for name in ["Abi.h", "Api.h", "Services.h"])
    names = sorted({*re.findall(r"\b(hr[A-Z]\w+)\(", headers), *(f.name for f in functions)})
    lines = ["@hrRegisters = external global i64", *(f"declare void @{n}()" for n in names)]
    names.append("hrRegisters")
    lines += [f'@{n}.name = private constant [{len(n) + 1} x i8] c"{n}\\00"' for n in names]
    rows = [f"[2 x ptr] [ptr @{n}.name, ptr @{n}]" for n in names] + ["[2 x ptr] zeroinitializer"]
    lines.append(f"@hrSymbols = constant [{len(rows)} x [2 x ptr]] [{', '.join(rows)}]")
    return "\n".join(lines) + "\n"


def main(calls: str, symbols: str) -> None:
    functions = [remember(), write(), update(), enter(), evaluate(), blackhole(), alias(),
                 raise_again(), perform()]
    functions += [apply(count) for count in range(1, MAX_ARITY + 1)]
    functions += [partial(held, arity - held)
                  for arity in range(2, MAX_ARITY + 1) for held in range(1, arity)]
    functions += [selector(index) for index in range(1, constant("SelectorCount") + 1)]
    Path(calls).write_text(PROLOGUE + "\n".join(f.text() for f in functions))
    Path(symbols).write_text(symbol_table(functions))


if __name__ == "__main__":
    main(*sys.argv[1:])
