const labelOf = ({ server, data, size, step }) =>
  [server, size, data?.noun, step].filter(Boolean).join(' ');

/** Each figure is a number, or a few words on why there is none. */
export class Results {
  #figures = new Map();

  constructor(onFigure) {
    this.onFigure = onFigure;
  }

  set(key, figure) {
    this.#figures.set(labelOf(key), figure);
    this.onFigure(labelOf(key), figure);
  }

  get(key) {
    return this.#figures.get(labelOf(key));
  }
}
