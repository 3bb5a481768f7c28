"""The listening socket, and uvicorn on it."""

from __future__ import annotations

import ipaddress
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from auditor.messages import UserError, message
from auditor.windows import take_closing_as_ctrl_c

if TYPE_CHECKING:
    from starlette.applications import Starlette

    from auditor.web.site import Site


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise UserError(message("web.cannot_listen", host=host, port=port, cause=cause)) from None


def page_address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def run(site: Site, listener: socket.socket) -> None:
    from auditor.review.routes import Reviews
    from auditor.web.app import create_app

    reviews = Reviews()

    def stop() -> None:
        for session in reviews.sessions:
            session.publish_quietly()
        # Audits under way would otherwise hold the server up for as long as they take.
        site.pool.close()

    serve_until_stopped(create_app(site, reviews), listener, stop)


def serve_until_stopped(app: Starlette, listener: socket.socket, on_stop: Callable[[], None] = lambda: None) -> None:
    """Until Ctrl-C."""
    import uvicorn

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            # On Windows a signal wakes the loop through a socket, and a busy one prints a traceback. It ticks anyway.
            signal.set_wakeup_fd(signal.set_wakeup_fd(-1), warn_on_full_buffer=False)
            await super().startup(sockets)

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            on_stop()
            await super().shutdown(sockets)

    # No access log: the address of a class's results is their key.
    config = uvicorn.Config(
        app, log_level="warning", access_log=False, proxy_headers=False, timeout_graceful_shutdown=3
    )
    # Closing the terminal must delete the results too.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    take_closing_as_ctrl_c()
    with suppress(KeyboardInterrupt):
        Server(config).run([listener])
