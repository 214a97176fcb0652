import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { UptoError } from "./errors.js";

export interface PrivateDaemon {
  address: string;
  stop(): Promise<void>;
}

/**
 * It listens in a folder that only its user can enter, and stops when its input closes. So it
 * also stops when this process ends, however that happens.
 */
export async function startDaemon(
  program: string, options: readonly string[],
): Promise<PrivateDaemon> {
  const folder = mkdtempSync(join(tmpdir(), "upto-"));
  const address = `unix:${folder}/socket`;
  const removeFolder = () => rmSync(folder, { recursive: true, force: true });
  // The variables that configure a shared daemon, such as its state folder, are not for it.
  const variables = Object.entries(process.env).filter(([name]) => !name.startsWith("UPTO_"));
  const log = openSync(join(folder, "log"), "w");
  const child = spawn(program, ["serve", "--listen", address, "--until-eof", ...options], {
    stdio: ["pipe", "pipe", log], env: Object.fromEntries(variables), detached: true,
  });
  closeSync(log);
  const [input, output] = child.stdio as unknown as [Socket, Socket];
  const ended = once(child, "exit").then(
    () => `${program} did not start: ${readFileSync(join(folder, "log"), "utf8").trim()}`,
    (error: NodeJS.ErrnoException) =>
      `cannot run ${program}: ${error.code}; install upto, or set UPTO_BINARY to its path`);
  const fault = await Promise.race([once(output, "data").then(() => undefined), ended]);
  if (fault !== undefined) {
    removeFolder();
    throw new UptoError(fault);
  }
  output.destroy();
  input.unref();
  child.unref();
  process.once("exit", removeFolder);
  return {
    address,
    async stop() {
      child.ref();
      input.destroy();
      await ended;
      process.off("exit", removeFolder);
      removeFolder();
    },
  };
}
