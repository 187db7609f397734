// The package has declarations, but its "exports" hide them from NodeNext resolution.
declare module 'xspattern' {
  export function compile(pattern: string): (value: string) => boolean;
}
