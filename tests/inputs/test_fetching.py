"""A network that misbehaves, played by stand-ins on loopback."""

import gc
import os
import socket
import struct
import threading
from socketserver import StreamRequestHandler, TCPServer

import pytest

from heatfront.base.errors import ServiceError
from heatfront.inputs.fetching import Patience, fetch

BODY = b'{"year": {"hours": 8760}}'
GOOD = b"HTTP/1.0 200 OK\r\n\r\n" + BODY
RESET = None


def redirect(to):
    return f"HTTP/1.0 302 Found\r\nLocation: {to}\r\n\r\n".encode()


class Handler(StreamRequestHandler):
    """Gives the server's `replies` in turn. To a SOCKS greeting, it plays proxy and service."""

    def handle(self):
        first = self.rfile.peek(1)[:1]
        if first == b"\x05" and self.server.speaks_socks:
            self.rfile.read(3)
            self.wfile.write(b"\x05\x00")
            self.rfile.read(10)
            self.wfile.write(b"\x05\x00\x00\x01" + bytes(6))
            self.server.asked.append("socks")
        if first == b"G" or self.server.asked[-1:] == ["socks"]:
            self.server.asked.append(self.rfile.readline().split()[1].decode())
            while self.rfile.readline().strip():
                pass
        reply = self.server.replies.pop(0)
        if reply is RESET:
            self.request.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.request.close()
        else:
            self.wfile.write(reply)


@pytest.fixture
def server(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    with TCPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.replies, server.speaks_socks = [], [], True
        server.at = f"127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def ask(server, *replies, scheme="http"):
    server.replies = list(replies)
    return fetch(f"{scheme}://{server.at}/tmy", {"lat": "1"}, Patience((0, 0), 1, 1000), ()).body


@pytest.mark.parametrize(
    "fault",
    [
        RESET,
        b"",
        GOOD[:-1],
        b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n{",
        b"HTTP/1.0 500 Oops\r\n\r\n",
    ],
)
def test_a_passing_fault_is_tried_again(server, fault):
    assert ask(server, fault, GOOD) == BODY


def test_a_handshake_that_is_dropped_is_tried_again(server):
    with pytest.raises(ServiceError, match="dropped the connection"):
        ask(server, RESET, RESET, RESET, scheme="https")
    assert server.replies == []


def test_redirects_are_followed_and_keep_the_question(server):
    assert ask(server, redirect("/a"), redirect(f"http://{server.at}/b?lat=1&v=2"), GOOD) == BODY
    assert server.asked == ["/tmy?lat=1", "/a?lat=1", "/b?lat=1&v=2"]


def test_a_redirect_that_leads_nowhere_is_named(server):
    with pytest.raises(ServiceError, match="again and again"):
        ask(server, *[redirect("/a")] * 6)
    with pytest.raises(ServiceError, match="not secure"):
        ask(server, redirect(f"ftp://{server.at}/a"))


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks"])
def test_a_socks_proxy_is_used(server, monkeypatch, scheme):
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://{server.at}")
    assert ask(server, GOOD) == BODY
    assert server.asked == ["socks", "/tmy?lat=1"]


def test_a_proxy_that_cannot_serve_is_named_without_its_password(server, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"socks4://me:secret@{server.at}")
    with pytest.raises(ServiceError, match="the proxy in ALL_PROXY is not") as caught:
        ask(server)
    assert "secret" not in str(caught.value)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert ask(server, GOOD) == BODY


# httpcore leaves the socket of a failed handshake to the garbage collector.
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_proxy_that_does_not_speak_socks_is_named(server, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"socks5://{server.at}")
    server.speaks_socks = False
    with pytest.raises(ServiceError, match="through the proxy in ALL_PROXY"):
        ask(server, b"HTTP/1.0 400 Bad\r\n\r\n")
    gc.collect()
