import { NetconfError } from '../../../data/index.js';
import {
  StoreError,
  type Reservation,
  type Row,
  type Store,
  type Write,
} from '../../../storage/index.js';

/** Nobody knows whether a write happened. The device must not answer, and must reload. */
export class DeviceHalted extends Error {
  override readonly name = 'DeviceHalted';
}

/** Turns a store's failures into refusals. After an uncertain write it refuses everything. */
export class DeviceStore implements Store {
  readonly durable: boolean;
  private halted: DeviceHalted | undefined;
  private onHalt: ((reason: DeviceHalted) => void) | undefined;

  constructor(private readonly store: Store) {
    this.durable = store.durable;
  }

  /** Calls `onHalt` before the uncertain write rejects, or at once if it has already. */
  whenHalted(onHalt: (reason: DeviceHalted) => void): void {
    this.onHalt = onHalt;
    if (this.halted) onHalt(this.halted);
  }

  get(space: string, key: string): Promise<string | undefined> {
    return this.attempt(() => this.store.get(space, key));
  }

  scan(space: string): AsyncIterable<readonly Row[]> {
    return this.store.scan(space);
  }

  write(writes: readonly Write[], reservation?: Reservation): Promise<void> {
    return this.attempt(() => this.store.write(writes, reservation));
  }

  reserve(writes: readonly Write[]): Promise<Reservation> {
    return this.attempt(() => this.store.reserve(writes));
  }

  private async attempt<T>(action: () => Promise<T>): Promise<T> {
    if (this.halted) throw this.halted;
    try {
      return await action();
    } catch (error) {
      throw error instanceof StoreError ? this.translate(error) : error;
    }
  }

  private translate({ failure, message }: StoreError): Error {
    if (failure !== 'uncertain') {
      const tag = failure === 'full' ? 'resource-denied' : 'operation-failed';
      return new NetconfError(tag, `nothing was changed: ${message}`);
    }
    if (!this.halted) {
      this.halted = new DeviceHalted(`the store cannot say whether a write happened: ${message}`);
      this.onHalt?.(this.halted);
    }
    return this.halted;
  }
}
