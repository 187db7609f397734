// The page's only way to the console's server.
import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { Topic } from '../api.js';
import { queryOf, type Options } from './address.js';

const TOKEN = new URLSearchParams(location.search).get('token') ?? '';
const TOPICS: readonly Topic[] = ['overview', 'data', 'transactions'];

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export async function request(path: string, body?: unknown): Promise<Response> {
  const response = await fetch(`/api/${path}`, {
    headers: { authorization: `Bearer ${TOKEN}` },
    ...(body !== undefined && { method: 'POST', body: JSON.stringify(body) }),
  }).catch(() => {
    throw new Error("The console's server does not answer.");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/** The JSON value on each line of a reply, as it arrives. */
export async function* linesOf<Line>({ body }: Response): AsyncIterable<Line> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = '', read; (read = await reader?.read()) && !read.done;) {
    const lines = (rest + read.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line) as Line;
  }
}

/** How often each topic has changed. */
export const Changes = createContext<Partial<Record<Topic, number>>>({});

export function useChangeFeed() {
  const [counts, setCounts] = useState<Partial<Record<Topic, number>>>({});
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    const count = (topics: readonly Topic[]) =>
      setCounts((old) => ({
        ...old,
        ...Object.fromEntries(topics.map((it) => [it, (old[it] ?? 0) + 1])),
      }));
    const feed = new EventSource(`/api/changes${queryOf({ token: TOKEN })}`);
    feed.onmessage = ({ data }: MessageEvent<string>) => count(JSON.parse(data) as Topic[]);
    feed.onerror = () => setLost(true);
    feed.onopen = () => {
      setLost(false);
      count(TOPICS);
    };
    return () => feed.close();
  }, []);
  return { counts, isLost };
}

export interface Reading<Value> {
  readonly value?: Value;
  readonly error?: string;
}

/** Reads from the server, and again whenever one of the `topics` changes; one request at a time. */
export function useReading<Value>(
  path: string,
  options: Options,
  ...topics: Topic[]
): Reading<Value> {
  const counts = useContext(Changes);
  const address = path + queryOf(options);
  const wanted = JSON.stringify([address, topics.map((topic) => counts[topic])]);
  const [read, setRead] = useState<Reading<Value> & { wanted?: string }>({});
  const isBusy = useRef(false);
  useEffect(() => {
    if (isBusy.current || read.wanted === wanted) return;
    isBusy.current = true;
    void request(address)
      .then(async (response) => ({ value: (await response.json()) as Value }))
      .catch((error: unknown) => ({ value: read.value, error: messageOf(error) }))
      .then((result) => {
        isBusy.current = false;
        setRead({ ...result, wanted });
      });
  }, [wanted, read]);
  return read;
}
