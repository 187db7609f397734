// Writes yang/mibs again from a folder of the IETF's MIBs: npm run generate-mibs -- FOLDER
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHIPPED_MIBS_FOLDER } from '../dist/models/mib/library/shipped-mibs.js';
import { shippedFiles } from './shipped-mibs.js';

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error('usage: npm run generate-mibs -- FOLDER-OF-IETF-MIBS');
  process.exit(2);
}

const files = shippedFiles(folder);
for (const [path, text] of files) writeFileSync(join(SHIPPED_MIBS_FOLDER, path), text);
for (const path of readdirSync(SHIPPED_MIBS_FOLDER, { recursive: true })) {
  const isGenerated = /\.(yang|json)$/.test(path) && !path.endsWith('lockstep-smi.yang');
  if (isGenerated && !files.has(path.replaceAll('\\', '/')))
    rmSync(join(SHIPPED_MIBS_FOLDER, path));
}
console.log(`wrote ${files.size} files to ${SHIPPED_MIBS_FOLDER}`);
