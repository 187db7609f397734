import { readFile } from 'node:fs/promises';
import { packageFile } from '../../../base/index.js';

export interface PageFile {
  readonly type: string;
  readonly body: string | Buffer;
}

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">' +
  '<path d="M1 14V9h5V5h4V1h5v13z" fill="#2563c9"/></svg>';

function html(token: string): string {
  const query = `?token=${encodeURIComponent(token)}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Lockstep</title>
<link rel="icon" href="/icon.svg${query}">
<link rel="stylesheet" href="/main.css${query}">
<script type="module" src="/main.js${query}"></script>
<body><noscript>The console needs JavaScript.</noscript></body>
</html>
`;
}

/** The page and all that it loads, by path. */
export async function pageFiles(token: string): Promise<ReadonlyMap<string, PageFile>> {
  const built = (name: string) => readFile(packageFile(`dist/console-page/${name}`));
  return new Map<string, PageFile>([
    ['/', { type: 'text/html', body: html(token) }],
    ['/icon.svg', { type: 'image/svg+xml', body: ICON }],
    ['/main.css', { type: 'text/css', body: await built('main.css') }],
    ['/main.js', { type: 'text/javascript', body: await built('main.js') }],
  ]);
}
