// Every view is in the address after the `#`, so that it can be bookmarked.
import { useEffect, useState } from 'preact/hooks';

export type Options = Readonly<Record<string, string | undefined>>;

export interface Route {
  /** Such as `['device', 'pe1', 'labels']`. */
  readonly steps: readonly string[];
  readonly options: Options;
}

export function queryOf(options: Options): string {
  const given = Object.entries(options).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
}

export function linkTo(steps: readonly string[], options: Options = {}): string {
  return `#/${steps.map(encodeURIComponent).join('/')}${queryOf(options)}`;
}

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

function currentRoute(): Route {
  const [path = '', query] = location.hash.slice(1).split('?');
  const steps = path.split('/').filter(Boolean).map(decoded);
  return { steps, options: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes some options without adding to the browser's history. */
export function adjust(options: Options): void {
  const route = currentRoute();
  location.replace(linkTo(route.steps, { ...route.options, ...options }));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = () => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
