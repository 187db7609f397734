import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const SCHEMAS = 'schemas';
const VALIDATOR = 'validator';

/** Stands in for `schema-validator.js`. Each validator is a file of its own, loaded when needed. */
function loaderSource() {
  const loaders = readdirSync(SCHEMAS).map(
    (name) => `'${name}': () => import('${VALIDATOR}:${name}')`,
  );
  return `import { basename } from 'node:path';
const loaders = { ${loaders.join(', ')} };
export const validatorFor = async (file) => (await loaders[basename(file)]()).default;`;
}

async function validatorSource(name) {
  const { Ajv } = await import('ajv');
  const { default: standaloneCode } = await import('ajv/dist/standalone/index.js');
  const { VALIDATOR_OPTIONS } = await import(
    pathToFileURL(resolve('dist/base/text/schema-validator.js'))
  );
  const ajv = new Ajv({
    ...VALIDATOR_OPTIONS,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  return standaloneCode(ajv, ajv.compile(JSON.parse(readFileSync(join(SCHEMAS, name), 'utf8'))));
}

/** An esbuild plug-in. Loading ajv and compiling a schema would add 0.1 s to reading any plan. */
export const precompileValidators = {
  name: 'precompile-validators',
  setup({ onResolve, onLoad }) {
    onLoad({ filter: /[/\\]schema-validator\.js$/ }, () => ({ contents: loaderSource() }));
    onResolve({ filter: new RegExp(`^${VALIDATOR}:`) }, ({ path }) => ({
      path: path.slice(VALIDATOR.length + 1),
      namespace: VALIDATOR,
    }));
    onLoad({ filter: /./, namespace: VALIDATOR }, async ({ path }) => ({
      contents: await validatorSource(path),
    }));
  },
};
