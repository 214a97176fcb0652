"""The transports for asyncio. Cancelling `carry` cancels its requests."""
import asyncio
from concurrent.futures import ThreadPoolExecutor

from ._address import Address
from ._conversation import Conversation
from ._errors import UptoError
from ._exchange import Exchange
from ._http import HttpTransport
from ._lines import open_socket

_READ_BYTES = 1 << 16
_MOST_HTTP_REQUESTS = 64


class AsyncLineTransport:
    """All tasks share one connection, and so one session."""

    def __init__(self, address: Address, token: str | None) -> None:
        self._address = address
        self._conversation = Conversation(address.text, token)
        self._connecting = asyncio.Lock()
        self._writer: asyncio.StreamWriter | None = None
        self._listener: asyncio.Task[None] | None = None
        self._is_closed = False

    async def carry(self, exchange: Exchange) -> None:
        try:
            await self._connect()
        except OSError as error:
            return self._conversation.refuse(exchange, error)
        settled = asyncio.Event()
        exchange.on_settled = settled.set
        self._conversation.submit(exchange)
        self._send()
        try:
            if exchange.open:
                await settled.wait()
        except asyncio.CancelledError:
            self._conversation.cancel(exchange)
            self._send()
            raise

    async def close(self) -> None:
        async with self._connecting:
            self._is_closed = True
            self._disconnect(UptoError("the client is closed"))
        if self._listener:
            await self._listener

    async def _connect(self) -> None:
        async with self._connecting:
            if self._is_closed:
                raise UptoError("the client is closed")
            if self._writer is None:
                link = await asyncio.to_thread(open_socket, self._address)
                reader, self._writer = await asyncio.open_connection(sock=link)
                self._conversation.begin()
                self._listener = asyncio.create_task(self._listen(reader))

    def _disconnect(self, cause: object) -> None:
        if self._writer:
            self._writer.transport.abort()
            self._writer = None
        self._conversation.end(cause)

    def _send(self) -> None:
        if self._writer and (output := self._conversation.take_output()):
            self._writer.write(output)

    async def _listen(self, reader: asyncio.StreamReader) -> None:
        cause: object = "the connection was closed"
        try:
            while data := await reader.read(_READ_BYTES):
                self._conversation.receive(data)
                self._send()
        except (OSError, UptoError) as error:
            cause = error
        finally:
            self._disconnect(cause)


class AsyncHttpTransport:
    """The standard library's HTTP client blocks, so each request has a thread."""

    def __init__(self, transport: HttpTransport) -> None:
        self._transport = transport
        self._threads = ThreadPoolExecutor(_MOST_HTTP_REQUESTS, "upto")
        self._is_closed = False

    async def carry(self, exchange: Exchange) -> None:
        if self._is_closed:
            raise UptoError("the client is closed")
        try:
            await asyncio.wrap_future(self._threads.submit(self._transport.carry, exchange))
        except asyncio.CancelledError:
            self._transport.cancel(exchange)
            raise

    async def close(self) -> None:
        self._is_closed = True
        await asyncio.to_thread(self._transport.close)
        self._threads.shutdown(wait=False)
