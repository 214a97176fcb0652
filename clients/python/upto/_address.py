import os
from dataclasses import dataclass
from urllib.parse import urlsplit

_DEFAULT_PORTS = {"tcp": 7423, "http": 80, "https": 443}


@dataclass(frozen=True)
class Address:
    text: str
    scheme: str  # unix, tcp, http or https
    host: str = ""
    port: int = 0
    path: str = ""  # of the socket, or what comes before /rpc


def parse_address(text: str | None) -> Address:
    if text is None:
        text = os.environ.get("UPTO_ADDRESS") or "127.0.0.1:7423"
    if text.startswith("unix:"):
        return Address(text, "unix", path=text.removeprefix("unix:"))
    try:
        url = urlsplit(text if "://" in text else "tcp://" + text)
        usual_port = _DEFAULT_PORTS[url.scheme]
        has_more = url.username or url.query or (url.path and url.scheme == "tcp")
        if url.hostname and not url.hostname.isdigit() and not has_more:
            return Address(text, url.scheme, url.hostname, url.port or usual_port,
                           url.path.rstrip("/").removesuffix("/rpc"))
    except (KeyError, ValueError):
        pass
    raise ValueError("an address is HOST:PORT, unix:PATH or http(s)://HOST[:PORT][/PREFIX]")


def find_token(token: str | None) -> str | None:
    """The token that was given, or else the one that the command line would use."""
    if token is None:
        token = os.environ.get("UPTO_TOKEN")
        if not token and (path := os.environ.get("UPTO_TOKEN_FILE")):
            with open(path, encoding="utf-8-sig") as file:
                token = file.read()
    return (token or "").strip() or None
