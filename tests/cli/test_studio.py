"""The studio's server, on a stand-in page, so that these tests need no Node."""
import http.client
import json
import shutil
import signal
import socket
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest


class Server:
    def __init__(self, process):
        self.address = urlsplit(process.stdout.readline().strip())
        self.port = self.address.port
        assert self.port, process.stderr.read()
        self.session = "/session/" + self.address.fragment.removeprefix("session=")

    def ask(self, path, method="GET", body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        connection.request(method, path, body, headers)
        reply = connection.getresponse()
        reply.text = reply.read().decode()
        connection.close()
        return reply


@pytest.fixture
def page(tmp_path):
    folder = tmp_path / "my page"
    folder.mkdir()
    for name in ("index.html", "rate.html", "main.js", ".hidden.js", "notes.md"):
        (folder / name).write_text(f"this is {name}")
    (tmp_path / "private.txt").write_text("private")
    (folder / "link.txt").symlink_to(tmp_path / "private.txt")
    return folder


@pytest.fixture
def serve(tilewright, page):
    processes = []

    def start(*arguments):
        processes.append(
            tilewright.start("studio", "--no-open", "--port", 0, "--page", page, *arguments))
        return Server(processes[-1])

    yield start
    for process in processes:
        process.send_signal(signal.SIGINT)
        _, messages = process.communicate(timeout=30)
        assert process.returncode == 0, messages


def test_serves_the_page_with_its_types(serve):
    server = serve()
    index = server.ask("/?anything")
    assert (index.status, index.text) == (200, "this is index.html")
    assert "frame-ancestors 'none'" in index.getheader("Content-Security-Policy")
    assert server.ask("/main.js").getheader("Content-Type").startswith("text/javascript")
    assert server.ask("/main.js", "HEAD").getheader("Content-Length") == "15"


def test_serves_nothing_else(serve):
    server = serve()
    for path in ("/../private.txt", "/%2e%2e/private.txt", "/link.txt", "/.hidden.js",
                 "/notes.md", "/session/", "/session/" + "0" * 32):
        assert server.ask(path).status == 404, path
    assert server.ask("/main.js", "DELETE").status == 405


def test_listens_on_loopback_only(serve):
    port = f":{serve().port:04X}"
    rows = [row.split() for row in Path("/proc/net/tcp").read_text().splitlines()]
    listening = [row[1] for row in rows if row[1].endswith(port) and row[3] == "0A"]
    assert listening == ["0100007F" + port]


def test_checks_host_and_origin(serve):
    server = serve()
    own = f"localhost:{server.port}"
    assert server.ask("/", Host=own, Origin=f"http://{own}").status == 200
    for host in (f"site.example:{server.port}", "localhost", own + "0", own + ".example", ""):
        assert server.ask("/", Host=host).status == 403, host
    for origin in ("http://site.example", "null", f"https://{own}", "http://localhost:1"):
        assert server.ask("/", Host=own, Origin=origin).status == 403, origin
    assert server.ask("/", "POST", "{}").status == 403


def test_a_script_is_the_session(serve, tmp_path):
    (tmp_path / "café.json").write_bytes('{"unfinished": "é\r\n'.encode("utf-16"))
    server = serve(tmp_path / "café.json")
    assert json.loads(server.ask(server.session).text) == {
        "name": "café.json", "text": '{"unfinished": "é\n'}
    assert server.ask(server.session[:-1] + "x").status == 404
    origin = f"http://127.0.0.1:{server.port}"
    assert server.ask(server.session, "POST", "{}", Origin=origin).status == 409
    assert server.ask(server.session, "POST", "x" * 5000, Origin=origin).status == 413


def test_a_taken_port_is_an_error(tilewright, page):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = tilewright("studio", "--page", page, "--port", taken.getsockname()[1], code=1)
    assert "choose another with --port" in done.stderr


def test_finds_the_installed_page_or_says_how_to_build_it(tilewright, page, tmp_path):
    (tmp_path / "bin").mkdir()
    tilewright.binary = shutil.copy(tilewright.binary, tmp_path / "bin")
    assert "run `make studio`" in tilewright("studio", code=1).stderr
    shutil.copytree(page, tmp_path / "share/tilewright/studio")
    with tilewright.start("studio", "--no-open", "--port", 0) as process:
        try:
            assert Server(process).ask("/").text == "this is index.html"
        finally:
            process.terminate()


def test_other_commands_do_not_load_the_server_library(tilewright):
    linked = subprocess.check_output(["ldd", tilewright.binary], text=True)
    assert "libc.so" in linked and "microhttpd" not in linked
