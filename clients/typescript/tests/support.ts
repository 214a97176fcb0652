import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import * as upto from "../src/index.js";

// Only a hang should reach this, however loaded the machine is.
const patienceMs = 60_000;

export const schemes = ["tcp://", "http://"];

/** Its shortest word has ten thousand million letters. */
export const endless =
  upto.intersection(...[101, 103, 107, 109, 113].map((prime) => `(?:(?:b*a){${prime}})+`));

for (const name of Object.keys(process.env)) {
  if (name.startsWith("UPTO_") && name !== "UPTO_BINARY") {
    delete process.env[name];
  }
}

export async function waitUntil(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + patienceMs; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) {
      throw new Error(`gave up waiting for ${condition.toString()}`);
    }
  }
}

export function scratchFolder(context: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "upto-test-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `upto serve` on a free port, where it can be started again. It ends with the test. */
export class Daemon {
  address = "127.0.0.1:0";
  #process: ChildProcess | undefined;
  #ended: Promise<unknown> | undefined;

  private constructor(private readonly context: TestContext, private readonly options: string[]) {}

  static async start(context: TestContext, ...options: string[]): Promise<Daemon> {
    const daemon = new Daemon(context, options);
    context.after(() => daemon.stop("SIGKILL"));
    await daemon.restart();
    return daemon;
  }

  async restart(): Promise<void> {
    await this.stop("SIGKILL");
    const options = ["--listen", this.address, "--until-eof", "--drain-ms", "0", ...this.options];
    const child = spawn(process.env.UPTO_BINARY ?? "upto", ["serve", ...options],
                        { stdio: ["pipe", "pipe", "ignore"] });
    this.#process = child;
    this.#ended = once(child, "exit");
    const [line] = (await once(child.stdout, "data")) as [Buffer];
    this.address = line.toString().replace("listening on ", "").trim();
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    this.#process?.kill(signal);
    await this.#ended;
  }

  async connect(scheme = "", options: upto.ConnectOptions = {}): Promise<upto.Client> {
    const client = await upto.connect(scheme + this.address, options);
    this.context.after(() => client.close());
    return client;
  }

  busyWorkers(count: number): Promise<void> {
    return waitUntil(async () => {
      const headers = { Connection: "close" };
      const metrics = await (await fetch(`http://${this.address}/metrics`, { headers })).text();
      return metrics.includes(`\nupto_workers_busy ${count}\n`);
    });
  }
}
