"""No status leaves a run until the checker has accepted all that it reads of the certificate."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Self

from qfverify.background_process import BackgroundProcess
from qfverify.checker import certificate as checker
from qfverify.checker.citations import auxiliary_in
from qfverify.checker.errors import Json, Malformed, Rejected, TooMuchWork
from qfverify.claims.acceptance import ACCEPTED
from qfverify.claims.certificate import Certificate
from qfverify.errors import InputError, InternalError
from qfverify.files import json_text


class Submission:
    """A process for each of these certificates starts to check it at once, beside the run.

    Their answers count only if the run's certificate has just their claims and lemmas.
    """

    def __init__(self, parts: Sequence[Certificate]) -> None:
        self._parts = [part.json() for part in parts]
        self._checks: list[BackgroundProcess] = []
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        for part in self._parts:
            process = BackgroundProcess(
                "qfverify.claims.acceptance", "accepted", json_text(part).encode()
            )
            self._checks.append(self._stack.enter_context(process))
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def submit(self, certificate: Certificate) -> None:
        written = certificate.json()
        data = json_text(written).encode()
        if len(data) > checker.MAX_BYTES:
            raise InputError(
                f"the proofs pass the limit of {checker.MAX_BYTES:,} bytes; run fewer claims"
            )
        try:
            if self._was_accepted(written):
                checker.claims_by_id(written)
            else:
                checker.check(checker.load(data))
        except TooMuchWork as error:
            advice = "run fewer or simpler claims"
            raise InputError(f"the checker stopped at {error}; {advice}") from None
        except (Malformed, Rejected) as error:
            raise InternalError(f"the checker refused this run's certificate: {error}") from error

    def _was_accepted(self, written: Json) -> bool:
        if not self._parts:
            return False
        claims = [claim for part in self._parts for claim in part["claims"]]
        auxiliary = [claim for part in self._parts for claim in auxiliary_in(part)]
        lemmas = [lemma for part in self._parts for lemma in part["lemmas"]]
        return (
            _as_checked(claims) == _as_checked(written["claims"])
            and set(_as_checked(claims + auxiliary))
            == set(_as_checked(written["claims"] + auxiliary_in(written)))
            and json_text(lemmas) == json_text(written["lemmas"])
            and all(check.result() == ACCEPTED for check in self._checks)
        )


def _as_checked(claims: list[Json]) -> list[str]:
    return sorted(json_text(claim | {"recorded": None}) for claim in claims)
