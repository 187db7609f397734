/** A request as a device received it over NETCONF. */
export interface ReceivedRequest {
  readonly time: Date;
  readonly sessionId: number;
  readonly user: string;
  /** The name of the operation's element. Absent if the message had none that could be read. */
  readonly rpc: string | undefined;
  /** The whole message, unless `isCut`. */
  readonly xml: string;
  readonly isCut: boolean;
}

/** What an entry costs beside its text. */
const ENTRY_BYTES = 200;
const LONGEST_NAME = 256;

/** The latest requests of one device, for tests to look at. */
export class RequestLog {
  private readonly entries = new Set<ReceivedRequest>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  /** Oldest first. */
  get all(): ReceivedRequest[] {
    return [...this.entries];
  }

  add(message: Buffer, { id, user }: { id: number; user: string }, rpc: string | undefined): void {
    if (this.maxBytes === 0) return;
    // One large request must not push all the others out.
    const kept = message.subarray(0, this.maxBytes / 4);
    const isCut = kept.length < message.length;
    // Copied, since a slice of a string keeps the whole message alive.
    const name = rpc && Buffer.from(rpc.slice(0, LONGEST_NAME)).toString();
    const entry = { time: new Date(), sessionId: id, user, rpc: name, xml: kept.toString(), isCut };
    this.entries.add(entry);
    this.bytes += sizeOf(entry);
    for (const oldest of this.entries) {
      if (this.bytes <= this.maxBytes) break;
      this.entries.delete(oldest);
      this.bytes -= sizeOf(oldest);
    }
  }

  clear(): void {
    this.entries.clear();
    this.bytes = 0;
  }
}

function sizeOf({ xml }: ReceivedRequest): number {
  return ENTRY_BYTES + xml.length;
}
