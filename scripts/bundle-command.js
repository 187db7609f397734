import { dirname } from 'node:path';
import { precompileValidators } from './precompile-validators.js';

const REQUIRED = 'required';
const DEFINE_REQUIRE = `import { createRequire as requireAt } from 'node:module';
const require = requireAt(import.meta.url);`;

/** Dependencies stay outside the bundle. Node loads them sooner through `require` than `import`. */
const requireDependencies = {
  name: 'require-dependencies',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^./]/ }, ({ path, namespace, kind }) => {
      if (kind === 'entry-point') return undefined;
      // `import()` of a required module would give nothing but its default export.
      const isLeftToNode =
        namespace === REQUIRED || kind === 'dynamic-import' || path.startsWith('node:');
      return isLeftToNode ? { path, external: true } : { path, namespace: REQUIRED };
    });
    onLoad({ filter: /./, namespace: REQUIRED }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};

/** Node takes a quarter of a second to load the server as 500 modules. The library stays apart. */
export async function bundleCommand(command) {
  const { build } = await import('esbuild');
  const inPlace = { entryPoints: [command], outdir: dirname(command), allowOverwrite: true };
  const kind = { platform: 'node', format: 'esm', bundle: true, splitting: true };
  await build({
    ...inPlace,
    ...kind,
    plugins: [precompileValidators, requireDependencies],
    banner: { js: DEFINE_REQUIRE },
  });
}
