import { readFileSync } from "node:fs";

export type SocketAddress = { path: string } | { host: string; port: number };

const defaultPort = 7423;

export function defaultAddress(): string {
  return process.env.UPTO_ADDRESS || `127.0.0.1:${defaultPort}`;
}

/** A URL for http(s), and otherwise what `net.connect` takes. */
export function parseAddress(text: string): URL | SocketAddress {
  if (text.startsWith("unix:")) {
    return { path: text.slice("unix:".length) };
  }
  const spelt = text.includes("://") ? text : `tcp://${text}`;
  const url = URL.canParse(spelt) ? new URL(spelt) : undefined;
  if (url && !url.username && !url.search) {
    if (url.protocol === "http:" || url.protocol === "https:") {
      return url;
    }
    if (url.protocol === "tcp:" && !url.pathname && !/^\d*$/.test(url.hostname)) {
      return { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || defaultPort) };
    }
  }
  throw new TypeError("an address is HOST:PORT, unix:PATH or http(s)://HOST[:PORT][/PREFIX]");
}

/** The token that was given, or else the one that the command line would use. */
export function findToken(given: string | undefined): string | undefined {
  const { UPTO_TOKEN: token, UPTO_TOKEN_FILE: file } = process.env;
  return (given ?? (token || (file && readFileSync(file, "utf8"))))?.trim() || undefined;
}
