import asyncio
import unittest

import upto
import upto.aio
from client_support import ENDLESS, RestartingDaemon, isolate, wait_for_busy_workers
from support import PATIENCE_S
from upto import calls


class OverLines(unittest.IsolatedAsyncioTestCase):
    scheme = ""

    async def asyncSetUp(self):
        asyncio.get_running_loop().slow_callback_duration = PATIENCE_S
        isolate(self)
        self.server = self.enterContext(RestartingDaemon())
        self.client = await upto.aio.connect(self.scheme + self.server.address, retries=10)
        self.addAsyncCleanup(self.client.close)

    async def busy_workers(self, count):
        await asyncio.to_thread(wait_for_busy_workers, self.server.daemon, count)

    async def test_tasks_and_batches_share_the_session(self):
        even = await self.client.define("even", r"\d*[02468]")
        tasks = [self.client.member(even, str(number)) for number in range(100)]
        batch = self.client.batch(calls.member(even, str(number)) for number in range(1500))
        *alone, together = await asyncio.gather(*tasks, batch)
        self.assertEqual(list(map(bool, alone + together)), [True, False] * 800)
        with self.assertRaises(upto.InvalidSyntax):
            await self.client.empty("(")

    async def test_cancelling_a_task_cancels_its_request_alone(self):
        kept = await self.client.define("kept", "a")
        task = asyncio.create_task(self.client.empty(ENDLESS))
        await self.busy_workers(1)
        self.assertTrue(await self.client.member(kept, "a"))
        task.cancel()
        with self.assertRaises(asyncio.CancelledError):
            await task
        await self.busy_workers(0)
        self.assertTrue(await self.client.member(kept, "a"))

    async def test_after_a_death_the_question_is_repeated_and_the_change_is_not(self):
        question = asyncio.create_task(self.client.empty(ENDLESS))
        change = asyncio.create_task(self.client.reduce(ENDLESS, "minimal", name="small"))
        await self.busy_workers(2)
        await asyncio.to_thread(self.server.restart)
        with self.assertRaises(upto.ConnectionLost):
            await change
        await self.busy_workers(1)
        self.server.daemon.process.terminate()
        self.assertEqual((await question).reason, "cancelled")


class OverHttp(OverLines):
    scheme = "http://"


class Surface(unittest.IsolatedAsyncioTestCase):
    async def test_a_private_daemon(self):
        async with upto.aio.start() as client:
            self.assertEqual((await client.using(time_ms=20).empty(ENDLESS)).reason, "timeout")
        with self.assertRaisesRegex(upto.UptoError, "closed"):
            await client.info()

    def test_both_clients_have_a_method_for_each_call(self):
        for client in (upto.Client, upto.aio.Client):
            self.assertEqual(set(calls.__all__) - set(dir(client)), {"Call"})
