"""One running Coq, which is given theorems in turn and goes on after one that fails."""

import re
import subprocess
from contextlib import suppress
from pathlib import Path

from qfverify.coq.theorems import HEADER, NO_AXIOMS, Proposition, assumptions_query
from qfverify.errors import InternalError

SECONDS_PER_PROOF = 120
# Coq's answer to this question marks the end of its answer to all before it.
LAST_QUESTION = "Locate end_of_request."
LAST_ANSWER = "No object of basename end_of_request"


class Session:
    def __init__(self, library: Path) -> None:
        self._coq = subprocess.Popen(
            ["coqtop", "-q", "-quiet", "-Q", str(library), "QF"],
            cwd=library,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        self._proved: list[str] = []
        answer = self._ask(f"{HEADER}Set Default Timeout {SECONDS_PER_PROOF}.")
        if "Error:" in answer:
            self.close()
            raise InternalError(f"Coq did not load its library:\n{answer[-1000:]}")

    def close(self) -> None:
        self._coq.kill()
        self._coq.wait()
        for pipe in (self._coq.stdin, self._coq.stdout):
            with suppress(OSError):
                if pipe:
                    pipe.close()

    def failure(self, name: str, proposition: Proposition) -> str | None:
        """Why Coq does not accept the proposition under this name, or None if it does."""
        answer = self._ask(proposition.code("Theorem", name))
        error = re.search(r"Error:(.*?)(\n\n|\n\S+ < |\Z)", answer, re.DOTALL)
        if not error:
            self._proved.append(f"Top.{name}")
            return None
        self._ask("Abort All.")
        if "Timeout" in error[1]:
            return f"Coq did not finish its proof in {SECONDS_PER_PROOF} seconds"
        message = " ".join(error[1].split()).removeprefix("Tactic failure: ").rstrip(".")
        return f"Coq found no proof ({message[:200]})"

    def require_no_axioms(self) -> None:
        """Nothing counts before this: each theorem must be there by name, and rest on no axiom."""
        answer = self._ask(assumptions_query(self._proved)) if self._proved else NO_AXIOMS
        if NO_AXIOMS not in answer or "Error:" in answer:
            raise InternalError(f"the theorems in Coq rest on axioms:\n{answer[-1000:].strip()}")

    def _ask(self, commands: str) -> str:
        assert self._coq.stdin
        assert self._coq.stdout
        with suppress(BrokenPipeError):  # then Coq has stopped, and its last words say why
            self._coq.stdin.write(f"{commands}\n{LAST_QUESTION}\n")
            self._coq.stdin.flush()
        lines: list[str] = []
        for line in self._coq.stdout:
            if LAST_ANSWER in line:
                return "".join(lines)
            lines.append(line)
        raise InternalError(f"Coq stopped with code {self._coq.wait()}:\n{''.join(lines)[-1000:]}")
