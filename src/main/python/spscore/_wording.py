"""Rewrites the command line's flags in a message as Python's arguments."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Any

_SWITCHES = {"balance", "symmetrize", "quiet", "intervals", "details"}
_LISTS = {"coords", "groups", "link_columns"}
_CHOICES = {
    "contiguity": "queen|rook",
    "decimal": "point|comma",
    "distribute": "auto|always|never",
    "effects": "fixed|random|pooled|two-way",
    "family": "logit|probit|poisson",
    "match": "id|position",
    "metric": "planar|great-circle",
    "model": r"(?:lag|slx|durbin)(?:-shock)?|shock|general|error|sarar|sec|ols|durbin-error|re[\w-]*",
    "method": "ml|iv|robust",
    "vcov": r"iid|robust|(?:cluster|conley)(?::[\w,.:+]*\w)?",
    "kernel": "bartlett|uniform",
    "scale": "row|none|spectral",
    "scheme": "uu|ur|ru|rr|uf|wild|parametric",
    "weight_values": "weight|ignore|inverse",
}
_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
# Text is wrapped, and HTML is escaped, before it gets here.
_QUOTED = r"(?:'|&#39;)(.*?)(?:'|&#39;)"
_FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)")
_COMMAND = re.compile(rf"spscore\s+fit((?:\s+--[a-z]+\s+(?:{_QUOTED}|[\w:,.+-]*\w))+)", re.DOTALL)


def _value(name: str, rest: str, advised: bool) -> tuple[str, int] | None:
    """The value that follows a flag, as Python writes it, and how much of the text it took."""
    if found := re.match(rf"\s+({_NUMBER})(?![\w,]\w)", rest):
        return found[1], found.end()
    if name in _LISTS and (found := re.match(r"\s+(\w+(?:,\w+)+)", rest)):
        return "[" + ", ".join(f'"{part}"' for part in found[1].split(",")) + "]", found.end()
    words = _CHOICES.get(name, r"\w+" if name == "id" and advised else "(?!)")
    found = re.match(rf"\s+({words})(?![\w-])", rest)
    if name in ("formula", "missing") or (name == "vcov" and not found):
        found = re.match(rf"\s+{_QUOTED}", rest, re.DOTALL)
    return ('"' + " ".join(found[1].split()) + '"', found.end()) if found else None


class Wording:
    def __init__(self, arguments: Collection[str]) -> None:
        self._arguments = frozenset(arguments)

    def text(self, message: str) -> str:
        def call(command: re.Match[str]) -> str:
            parts = (self._flags("--" + part).strip() for part in re.split(r"\s+--", command[1])[1:])
            return f"spscore.fit(..., {', '.join(parts)})"

        plain = _COMMAND.sub(call, message).replace(" See --help.", "")
        return self._flags(plain).replace("jobs/spscore, spark-submit or ", "")

    def _flags(self, text: str) -> str:
        done, at = [], 0
        for flag in _FLAG.finditer(text):
            name = flag[1].replace("-", "_")
            if flag.start() < at or name not in self._arguments:
                continue
            advised = re.search(r"(Give|it\s+with)\s+$", text[max(0, flag.start() - 20) : flag.start()])
            value, length = _value(name, text[flag.end() :], advised is not None) or ("", 0)
            done += [text[at : flag.start()], f"{name}={'True' if name in _SWITCHES else value}"]
            at = flag.end() + (0 if name in _SWITCHES else length)
        return "".join(done) + text[at:]

    def page(self, html: str) -> str:
        parts = re.split(r"(<script.*?</script>|<style.*?</style>)", html, flags=re.DOTALL)
        return "".join(part if odd % 2 else self.text(part) for odd, part in enumerate(parts))

    def tree(self, value: Any) -> Any:
        return _on_strings(value, lambda text: self.text(text) if "--" in text else text)


def _on_strings(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {key: _on_strings(member, change) for key, member in value.items()}
    if isinstance(value, list):
        return [_on_strings(item, change) for item in value]
    return change(value) if isinstance(value, str) else value
