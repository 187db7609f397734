/** Gives back the item of least cost first, and of equal ones the earliest. */
export class PriorityQueue<T> {
  readonly #heap: { cost: number; order: number; item: T }[] = [];
  #pushed = 0;

  push(item: T, cost: number): void {
    let at = this.#heap.push({ cost, order: this.#pushed++, item }) - 1;
    while (at > 0 && this.#swapIfLess(at, (at - 1) >> 1)) at = (at - 1) >> 1;
  }

  pop(): T | undefined {
    const [first, last] = [this.#heap[0], this.#heap.pop()];
    if (!last || last === first) return first?.item;
    this.#heap[0] = last;
    for (let at = 0; ;) {
      const child = this.#isLess(2 * at + 2, 2 * at + 1) ? 2 * at + 2 : 2 * at + 1;
      if (!this.#swapIfLess(child, at)) return first?.item;
      at = child;
    }
  }

  #isLess(one: number, other: number): boolean {
    const [a, b] = [this.#heap[one], this.#heap[other]];
    return !!a && !!b && (a.cost < b.cost || (a.cost === b.cost && a.order < b.order));
  }

  #swapIfLess(child: number, parent: number): boolean {
    const [a, b] = [this.#heap[child], this.#heap[parent]];
    if (!a || !b || !this.#isLess(child, parent)) return false;
    this.#heap[child] = b;
    this.#heap[parent] = a;
    return true;
  }
}
