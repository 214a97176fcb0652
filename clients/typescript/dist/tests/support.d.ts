import type { TestContext } from "node:test";
import * as upto from "../src/index.js";
export declare const schemes: string[];
/** Its shortest word has ten thousand million letters. */
export declare const endless: upto.Language;
export declare function waitUntil(condition: () => boolean | Promise<boolean>): Promise<void>;
export declare function scratchFolder(context: TestContext): string;
/** `upto serve` on a free port, where it can be started again. It ends with the test. */
export declare class Daemon {
    #private;
    private readonly context;
    private readonly options;
    address: string;
    private constructor();
    static start(context: TestContext, ...options: string[]): Promise<Daemon>;
    restart(): Promise<void>;
    stop(signal: NodeJS.Signals): Promise<void>;
    connect(scheme?: string, options?: upto.ConnectOptions): Promise<upto.Client>;
    busyWorkers(count: number): Promise<void>;
}
