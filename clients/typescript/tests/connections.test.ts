// Tokens, TLS, aborting, private daemons, and daemons that die.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import net, { type AddressInfo } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";

import * as upto from "../src/index.js";
import { Daemon, endless, schemes, scratchFolder } from "./support.js";

async function listen(server: net.Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test("tokens", async (context) => {
  const file = join(scratchFolder(context), "token");
  writeFileSync(file, "sesame\n");
  const daemon = await Daemon.start(context, "--token-file", file);
  for (const scheme of schemes) {
    await assert.rejects(daemon.connect(scheme), upto.Unauthorized);
    await assert.rejects(daemon.connect(scheme, { token: "no" }), upto.Unauthorized);
    upto.assertHolds(await (await daemon.connect(scheme, { token: "sesame" })).member("a", "a"));
  }
});

test("bad addresses and foreign servers", async (context) => {
  for (const address of ["", "7423", "127.0.0.1:port", "ftp://127.0.0.1", "127.0.0.1:1/rpc"]) {
    await assert.rejects(upto.connect(address), /HOST:PORT/);
  }
  await assert.rejects(upto.connect(`unix:${scratchFolder(context)}/absent`, { retries: 0 }),
                       upto.ConnectionLost);
  const mail = net.createServer((socket) => socket.resume().end("220 mail is ready\r\n"));
  await assert.rejects(upto.connect(await listen(mail)), /no upto server/);
});

test("a change is repeated only if it was certainly the one refused as busy", async () => {
  const busy = { id: null, error: { code: -32000, message: "full", data: { kind: "busy" } } };
  const refused = new Set<string>();
  const server = net.createServer((socket) => {
    createInterface(socket).on("error", () => undefined).on("line", (line) => {
      const isRefused = line.includes("large") && !refused.has(line);
      refused.add(line);
      const reply = isRefused ? busy : { id: (JSON.parse(line) as { id: number }).id, result: {} };
      socket.write(JSON.stringify(reply) + "\n");
    });
  });
  const client = (await upto.connect(await listen(server))).using({ session: "s" });
  await client.drop("large");
  await assert.rejects(client.batch([upto.calls.drop("large"), upto.calls.drop("small")]),
                       { name: "ConnectionLost", message: "full" });
});

test("behind a proxy that ends TLS", async (context) => {
  const daemon = await Daemon.start(context);
  const file = join(scratchFolder(context), "key-and-certificate");
  execFileSync("openssl", ["req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout", file,
                           "-out", file, "-subj", "/CN=upto", "-addext",
                           "subjectAltName=IP:127.0.0.1"], { stdio: "ignore" });
  const ca = readFileSync(file);
  const paths: string[] = [];
  const statuses: number[] = [];
  const proxy = https.createServer({ key: ca, cert: ca }, (request, response) => {
    paths.push(request.url ?? "");
    const status = statuses.pop();
    if (status) {
      response.writeHead(status).end("<html>");
      return;
    }
    const target = `http://${daemon.address}${request.url?.replace("/upto", "")}`;
    request.pipe(http.request(target, { method: "POST", headers: request.headers, agent: false },
                              (answer) => answer.pipe(response)));
  });
  const address = `https://${await listen(proxy)}/upto`;
  await assert.rejects(upto.connect(address, { retries: 0 }), /SELF_SIGNED/);

  const client = await upto.connect(address, { tls: { ca } });
  const defined = await client.define("a", "a");
  upto.assertHolds(await client.equal("a", "a"));
  assert.match(paths.join(" "), /^\/upto\/rpc (\/upto\/sessions\/client-\w+\/rpc )\1\/upto\/rpc$/);
  statuses.push(502, 503);
  upto.assertHolds(await client.member(defined, "a"));
  statuses.push(502);
  await assert.rejects(client.define("a", "b"), upto.ConnectionLost);
  upto.assertHolds(await client.member(defined, "a"));
  await client.close();
});

test("aborting stops that request's work, and keeps the session", async (context) => {
  const daemon = await Daemon.start(context);
  for (const scheme of schemes) {
    const client = await daemon.connect(scheme);
    const kept = await client.define("kept", "a");
    const controller = new AbortController();
    const question = client.empty(endless, { signal: controller.signal });
    await daemon.busyWorkers(1);
    controller.abort(new Error("enough"));
    await assert.rejects(question, /enough/);
    await daemon.busyWorkers(0);
    await assert.rejects(client.drop("kept", { signal: controller.signal }), /enough/);
    upto.assertHolds(await client.member(kept, "a"));
  }
});

test("progress", async (context) => {
  const client = await (await Daemon.start(context)).connect();
  const controller = new AbortController();
  const onProgress = (progress: upto.Progress) => controller.abort(progress);
  await assert.rejects(client.empty(endless, { signal: controller.signal, onProgress }),
                       ({ ms }: upto.Progress) => ms > 0);
});

test("after a death, a question is repeated and a change is not", async (context) => {
  for (const scheme of schemes) {
    const daemon = await Daemon.start(context);
    const client = await daemon.connect(scheme, { retries: 10 });
    const question = client.empty(endless);
    const change = assert.rejects(client.reduce(endless, { method: "minimal", name: "small" }),
                                  upto.ConnectionLost);
    await daemon.busyWorkers(2);
    await daemon.restart();
    await change;
    await daemon.busyWorkers(1);
    await assert.rejects(client.runSmt("(check-sat)"), /ended with|there is no session/);
    await daemon.stop("SIGTERM");
    assert.equal((await question).reason, "cancelled");
  }
});

test("a private daemon", async (context) => {
  const client = await upto.start({ arguments: ["--workers", "3"] });
  assert.equal((await client.info()).workers, 3);
  await client[Symbol.asyncDispose]();
  assert.equal(existsSync(client.address.replace("unix:", "")), false);
  await assert.rejects(upto.start({ program: join(scratchFolder(context), "absent") }),
                       /UPTO_BINARY/);
  await assert.rejects(upto.start({ arguments: ["--wrong"] }), /--wrong/);
});

test("a client that is never closed lets its program end", () => {
  const script = `import { start } from "${new URL("../src/index.js", import.meta.url).href}";
                  console.log(String(await (await start()).equal("a+", "aa*")));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script],
                              { encoding: "utf8", timeout: 60_000 });
  assert.equal(output, "holds\n");
});
