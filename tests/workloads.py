"""In a file of its own, since the time that a worker takes to import it counts against the limit."""

import os
import time

from auditor.messages import UserError, message


def behave(how):
    if how == "hang":
        time.sleep(600)
    if how == "crash":
        os._exit(7)
    if how == "raise":
        raise KeyError("lost")
    if how == "swell":
        held = b"x" * (400 << 20)
        time.sleep(5)
        return len(held)
    if how == "refuse":
        raise UserError(message("workers.crashed", code=3))
    return os.getpid() if how == "pid" else how.upper()


def behave_instead(how, _task):
    return behave(how)
