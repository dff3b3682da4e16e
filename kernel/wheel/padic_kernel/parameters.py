"""Teaches papermill to write parameters as Rust.

papermill has no entry point for translators, but it loads those for engines: ours is its own, by another name.
"""

import math

from papermill.engines import NBClientEngine  # type: ignore[import-untyped]
from papermill.translators import Translator, papermill_translators  # type: ignore[import-untyped]

Engine = NBClientEngine


def literal(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) or isinstance(value, float) and math.isfinite(value):
        return repr(value)
    if isinstance(value, str):
        return '"' + "".join(c if c.isprintable() and c not in '"\\' else f"\\u{{{ord(c):x}}}" for c in value) + '"'
    if isinstance(value, list):
        return f"vec![{', '.join(map(literal, value))}]"
    raise ValueError(
        f"{value!r} cannot be a parameter: give a number, a text, true or false, or a list of one of these"
    )


class RustTranslator(Translator):  # type: ignore[misc]
    @classmethod
    def codify(cls, parameters: dict[str, object], comment: str = "Parameters") -> str:
        for name in parameters:
            if not name.isidentifier():
                raise ValueError(f"{name!r} cannot be the name of a variable")
        return f"// {comment}\n" + "".join(f"let {name} = {literal(value)};\n" for name, value in parameters.items())


papermill_translators.register("padic", RustTranslator)
