"""The server's second process: requests for a front come in, and their JSON goes out.

The first message names the cube, and its empty reply says that this process is ready. It ends
when its input does, so it cannot outlive the server.
"""

import gc
import json
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from heatfront.model.scenario import Scenario
from heatfront.search.interpolation_check import InterpolationCheck
from heatfront.use_cases.jobs import front_job


def answer_all(requests: BinaryIO, replies: BinaryIO) -> None:
    InterpolationCheck.may_simulate = False
    with suppress(EOFError, BrokenPipeError):
        cube, reply = pickle.load(requests), None
        while True:
            pickle.dump(reply, replies)
            replies.flush()
            reply = _front_from_cube(pickle.load(requests), cube)


def _front_from_cube(body: bytes, cube: Path | None) -> bytes | None:
    # The server runs a request that fails here again, and then reports its fault as usual.
    with suppress(Exception):
        job = front_job(Scenario.model_validate(json.loads(body)), cube, False)
        if job.work() == "query":
            return job.run().model_dump_json().encode()
    return None


if __name__ == "__main__":
    # As on the command line, because searching the libraries' objects for garbage is slow.
    gc.set_threshold(100_000)
    answer_all(sys.stdin.buffer, sys.stdout.buffer)
