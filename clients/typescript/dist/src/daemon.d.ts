export interface PrivateDaemon {
    address: string;
    stop(): Promise<void>;
}
/**
 * It listens in a folder that only its user can enter, and stops when its input closes. So it
 * also stops when this process ends, however that happens.
 */
export declare function startDaemon(program: string, options: readonly string[]): Promise<PrivateDaemon>;
