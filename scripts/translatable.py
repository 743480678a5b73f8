"""Finds, in Python source, the messages to translate and the sentences that escape translation."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

Carriers = dict[str, list[tuple[int, str]]]
"""By a function's name, the position and name of each argument that is a message."""

_CARRIERS: Carriers = {"tr": [(0, "")], "marked": [(0, "message")], "Quantity": [(1, "label")], "Meaning": [(1, "")]}
_PHRASES = {"Notice.note": 1, "Notice.doubt": 1, "Notice.fault": 1, "phrase": 0}
_ALGORITHM_TEXTS = ("TITLE", "HELP")
_EXEMPTION = "# untranslated"
# Their arguments are patterns, code or faults of the program.
_NOT_FOR_USERS = re.compile(
    r"re\.\w+|.*\b(ExecuteSQL|SetAttributeFilter|setStyleSheet|QgsExpression|fromExpression|set\w*Expression|"
    r"setSubsetString|strftime|filterwarnings|startswith|endswith|NotImplementedError|AssertionError|TypeError)"
)
_CODE = re.compile(
    r"\b(SELECT|INSERT INTO|DELETE FROM|UPDATE \S+ SET|CREATE (UNIQUE )?(TABLE|INDEX|TRIGGER|VIEW)|ALTER TABLE|PRAGMA|"
    r"WHERE|CASE WHEN|IS (NOT )?NULL|NOT NULL|ORDER BY|REFERENCES)\b|\(\?[:=!<Pi]|\\[bdsw]|"
    r"^[a-z-]+: ?[^;.]+;$|[a-z-]+: ?[^ ;]+;|\w_\w+\("
)
_MARKUP = re.compile(r"<[^<>]*>|\$[^$]*\$|&\w+;|\[%.*?%\]")
_WORD = r"(?<![\w./\\=-])(?!(?:mm|cm|ft|tsf|px|pt|bar|min)\b)[A-Za-z][a-z]+(?![\w=/]|\.\w)"
_PROSE = re.compile(rf"{_WORD}[,:;.]? (?:(?:a|\S*[\d§]\S*) )*{_WORD}|§ {_WORD}|{_WORD}[,:]? §")
_CAPITALISED_WORD = re.compile(r"&?[A-Z][a-z]{2,}(…|\.\.\.|[.:?])?")
_SHOWS_TEXT = re.compile(
    r".*\b(Q(Label|PushButton|CheckBox|RadioButton|GroupBox|Action|Menu)|QgsProcessing(Parameter|Output)\w+|"
    r"set(Text|Title|WindowTitle|ToolTip|PlaceholderText|Help)|add(Tab|Row|Action|Menu|Button)|set_([xy]label|title)|"
    r"warn|tell)"
)


class Message(NamedTuple):
    text: str
    plural: str | None = None


class Source:
    def __init__(self, path: Path, name: str) -> None:
        self.path, self.name = path, name
        text = path.read_text(encoding="utf-8")
        self.lines = text.split("\n")
        self.tree = ast.parse(text, name)
        self.nodes = list(ast.walk(self.tree))
        self.calls = [node for node in self.nodes if isinstance(node, ast.Call)]
        self.carriers = dict(_CARRIERS)
        self.own_carriers = self._forwarders()
        self.carriers.update(self.own_carriers)

    def learn_imported(self, carriers: Carriers) -> None:
        for node in self.nodes:
            if isinstance(node, ast.ImportFrom):
                self.carriers.update({a.asname or a.name: carriers[a.name] for a in node.names if a.name in carriers})

    def messages(self) -> Iterator[tuple[Message, int]]:
        """Each with its line."""
        for nodes in sorted(self._message_nodes(), key=lambda nodes: nodes[0].lineno):
            texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
            if len(texts) == len(nodes) and texts[0]:
                yield Message(*texts), nodes[0].lineno

    def misuses(self) -> Iterator[tuple[int, str]]:
        for call in self.calls:
            name = _called(call)
            if name in ("tr", "trn", "marked") and any(map(_is_built, call.args[: 2 if name == "trn" else 1])):
                yield call.lineno, f"{name} is given a string that is built at run time"
            elif messages := _phrased(call):
                yield from _misuses_of_phrase(call, messages)
            elif name in ("tr", "trn") and call.args and all(keyword.arg for keyword in call.keywords):
                given = {keyword.arg for keyword in call.keywords} | ({"count"} if name == "trn" else set())
                for node in call.args[: 2 if name == "trn" else 1]:
                    if isinstance(node, ast.Constant) and given and (lacking := _names_in(str(node.value)) - given):
                        yield call.lineno, f"{name} is given no value for {', '.join(sorted(lacking))}"
        for call in _run_on_import(self.tree):
            if _called(call) in ("tr", "trn"):
                yield call.lineno, f"{_called(call)} is called at import time: use marked"

    def unwrapped(self) -> Iterator[tuple[int, str]]:
        wrapped = {node for nodes in self._message_nodes() for node in nodes if isinstance(node, ast.Constant)}
        yield from self._unwrapped_in(self.tree, wrapped, False)

    def _unwrapped_in(self, node: ast.AST, wrapped: set[ast.Constant], is_shown: bool) -> Iterator[tuple[int, str]]:
        if node in wrapped or self._is_exempt(node):
            return
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, (ast.Constant, ast.JoinedStr)):
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            text = "".join(_literal(part) for part in parts)
            if _is_prose(text) or (is_shown and _CAPITALISED_WORD.fullmatch(text)):
                yield node.lineno, text.replace("§", "{}")
            children = [part.value for part in parts if isinstance(part, ast.FormattedValue)]
        shows = isinstance(node, ast.Call) and bool(_SHOWS_TEXT.fullmatch(_called(node)))
        for child in children:
            is_label = isinstance(node, ast.keyword) and node.arg in ("label", "title", "description")
            yield from self._unwrapped_in(child, wrapped, shows or is_label)

    def _is_exempt(self, node: ast.AST) -> bool:
        """The comment covers what starts on its line, what ends there, and a whole file if it stands alone."""
        if isinstance(node, ast.Module):
            return any(line.startswith(f"{_EXEMPTION} file") for line in self.lines)
        if isinstance(node, ast.Assert) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
            return True
        if isinstance(node, ast.Call) and _NOT_FOR_USERS.fullmatch(ast.unparse(node.func)):
            return True
        if isinstance(node, (ast.expr, ast.Assign, ast.AnnAssign)):
            return any(_EXEMPTION in self.lines[line - 1] for line in (node.lineno, node.end_lineno or node.lineno))
        return False

    def _message_nodes(self) -> Iterator[tuple[ast.expr, ...]]:
        for call in self.calls:
            if _called(call) == "trn" and len(call.args) >= 2:
                yield call.args[0], call.args[1]
            if messages := _phrased(call):
                yield from [messages] if len(messages) == 2 else ((branch,) for branch in _branches(messages[0]))
            for argument in self._carried(call):
                yield from ((branch,) for branch in _branches(argument))
        if self.name.startswith("processing/"):
            for statement in (one for node in self.nodes if isinstance(node, ast.ClassDef) for one in node.body):
                if isinstance(statement, (ast.Assign, ast.AnnAssign)) and statement.value:
                    target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
                    if ast.unparse(target) in _ALGORITHM_TEXTS:
                        yield (statement.value,)

    def _carried(self, call: ast.Call) -> Iterator[ast.expr]:
        for position, name in self.carriers.get(_called(call), ()):
            yield from call.args[position : position + 1]
            yield from (keyword.value for keyword in call.keywords if keyword.arg == name)

    def _forwarders(self) -> Carriers:
        """The functions that hand an argument straight to `marked` or `Quantity`."""
        found: Carriers = {}
        for function in (node for node in self.tree.body if isinstance(node, ast.FunctionDef)):
            calls = (node for node in ast.walk(function) if isinstance(node, ast.Call) and _called(node) != "tr")
            handed = {one.id for call in calls for one in self._carried(call) if isinstance(one, ast.Name)}
            names = [argument.arg for argument in (*function.args.posonlyargs, *function.args.args)]
            if places := [(position, name) for position, name in enumerate(names) if name in handed]:
                found[function.name] = self.carriers[function.name] = places
        return found


def _phrased(call: ast.Call) -> tuple[ast.expr, ...]:
    """The message of a notice or a phrase, and its plural if it has one."""
    first = _PHRASES.get(ast.unparse(call.func)) if _called(call) in ("note", "doubt", "fault", "phrase") else None
    return () if first is None else tuple(call.args[first : first + 2])


def _called(call: ast.Call) -> str:
    return str(getattr(call.func, "id", "") or getattr(call.func, "attr", ""))


def _misuses_of_phrase(call: ast.Call, messages: tuple[ast.expr, ...]) -> Iterator[tuple[int, str]]:
    given = {keyword.arg for keyword in call.keywords}
    for node in (branch for message in messages for branch in _branches(message)):
        if _is_built(node):
            yield call.lineno, "a notice is given a string that is built at run time"
        elif isinstance(node, ast.Constant) and None not in given and (lacking := _names_in(str(node.value)) - given):
            yield call.lineno, f"a notice is given no value for {', '.join(sorted(lacking))}"


def _branches(node: ast.expr) -> list[ast.expr]:
    return [*_branches(node.body), *_branches(node.orelse)] if isinstance(node, ast.IfExp) else [node]


def _is_built(argument: ast.expr) -> bool:
    return any(
        isinstance(node, (ast.JoinedStr, ast.BinOp)) or (isinstance(node, ast.Call) and _called(node) == "format")
        for node in _branches(argument)
    )


def _names_in(message: str) -> set[str]:
    return set(re.findall(r"\{(\w+)", message.replace("{{", "")))


def _run_on_import(node: ast.AST) -> Iterator[ast.Call]:
    if isinstance(node, ast.Call):
        yield node
    if isinstance(node, (ast.FunctionDef, ast.Lambda)):
        children = [node.args, *getattr(node, "decorator_list", ())]
    else:
        children = list(ast.iter_child_nodes(node))
    for child in children:
        yield from _run_on_import(child)


def _literal(part: ast.expr) -> str:
    if isinstance(part, ast.Constant):
        return part.value if isinstance(part.value, str) else ""
    return "§"


def _is_prose(text: str) -> bool:
    return not _CODE.search(text) and bool(_PROSE.search(_MARKUP.sub(" ", text)))
