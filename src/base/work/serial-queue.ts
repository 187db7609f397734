/** Runs tasks one at a time, in the order in which they were added. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();
  private unfinished = 0;

  /** The tasks that are running or waiting. */
  get length(): number {
    return this.unfinished;
  }

  /** Settles as `task` does. A task that fails does not hold up the later ones. */
  run<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.last.then(task);
    const finish = (): number => this.unfinished--;
    this.unfinished++;
    this.last = result.then(finish, finish);
    return result;
  }

  /** Resolves once the tasks added so far have ended. */
  async idle(): Promise<void> {
    await this.last;
  }
}

/** A {@link SerialQueue} for each key, kept only while it has tasks. */
export class SerialQueues<Key> {
  private readonly queues = new Map<Key, SerialQueue>();

  async run<T>(key: Key, task: () => T | Promise<T>): Promise<T> {
    const queue = this.queues.get(key) ?? new SerialQueue();
    this.queues.set(key, queue);
    try {
      return await queue.run(task);
    } finally {
      if (queue.length === 0) this.queues.delete(key);
    }
  }
}
