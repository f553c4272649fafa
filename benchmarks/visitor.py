"""A browser's requests, without the browser."""

import json
import re
from http.cookiejar import CookieJar
from typing import Any
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener


class Visitor:
    """It follows redirects, and raises `HTTPError` on a refusal."""

    def __init__(self, address: str) -> None:
        self.address = self.place = urljoin(address, "/")
        self.token, self._cookies = "", CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))

    def get(self, path: str) -> str:
        return self._send(path)

    def post(self, path: str, **fields: Any) -> str:
        if not self._csrf():
            self.get(path)
        return self._send(path, urlencode(fields, doseq=True).encode())

    def json(self, path: str, body: Any = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        return json.loads(self._send(path, data, {"Content-Type": "application/json"}) or "null")

    def found(self, link: str, password: str) -> None:
        """Makes the first account, and takes a token for the API."""
        self.post(link, username="admin", password1=password, password2=password)
        self.take_token()

    def take_token(self) -> None:
        self.token = re.findall(r'readonly value="([^"]+)"', self.post("/tokens/", name="Visitor"))[0]

    def _csrf(self) -> str:
        return next((each.value or "" for each in self._cookies if each.name == "csrftoken"), "")

    def _send(self, path: str, data: bytes | None = None, headers: dict[str, str] | None = None) -> str:
        own = {"X-CSRFToken": self._csrf(), "Authorization": f"Bearer {self.token}"}
        with self._opener.open(
            Request(urljoin(self.address, path), data, own | (headers or {})), timeout=120
        ) as answer:
            self.place = answer.url
            return str(answer.read().decode())
