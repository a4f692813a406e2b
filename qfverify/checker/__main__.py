"""Usage: python -m checker CERTIFICATE.json [CLAIMS.toml ...]"""

import os
import sys
import tomllib
from pathlib import Path

from .certificate import MAX_BYTES, check, hold_against, load
from .errors import Malformed, Rejected, field

ACCEPTED, REJECTED, BAD_INPUT, NOT_SETTLED, INTERNAL_ERROR = range(5)


def verdict(path: str, *claim_files: str) -> tuple[int, str]:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        wanted = [tomllib.loads(Path(name).read_text("utf-8-sig")) for name in claim_files]
    except (OSError, ValueError, RecursionError) as error:
        return BAD_INPUT, f"cannot read: {error}"
    try:
        certificate = load(data)
        lines = check(certificate)
        for claims in wanted:
            # A file without claims must not pass, and None is no claim.
            listed = field(claims, "claim", list) or [None]
            hold_against(certificate, listed, field(claims, "let", list, []))
    except Rejected as error:
        return REJECTED, f"rejected: {error}"
    except Malformed as error:
        return BAD_INPUT, f"cannot check: {error}"
    return ACCEPTED, "\n".join([*lines, "accepted; swept evidence is recorded, not rechecked"])


def main(arguments: list[str]) -> int:
    """Exit codes 0 and 1 are verdicts, so nothing else may end in them."""
    try:
        code, text = verdict(*arguments) if arguments else (BAD_INPUT, str(__doc__))
    except KeyboardInterrupt:
        code, text = NOT_SETTLED, "interrupted"
    except MemoryError:
        code, text = NOT_SETTLED, "out of memory, which is no verdict"
    except Exception as error:
        code, text = INTERNAL_ERROR, f"internal error, which is no verdict: {error!a}"
    stream = sys.stderr if code else sys.stdout
    if stream is None:  # it is closed
        return code
    try:
        print(text.encode("ascii", "backslashreplace").decode(), file=stream, flush=True)
    except OSError as error:
        # Python would try again as it exits, and change the exit code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if code == ACCEPTED:
            return NOT_SETTLED if isinstance(error, BrokenPipeError) else BAD_INPUT
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
