const PAGE = 'src/network/console/page';

/** The console's page as one script and one style sheet, so that it loads nothing from elsewhere. */
export async function bundleConsole() {
  const { build } = await import('esbuild');
  await build({
    entryPoints: [`${PAGE}/main.tsx`, `${PAGE}/main.css`],
    outdir: 'dist/console-page',
    tsconfig: `${PAGE}/tsconfig.json`,
    format: 'esm',
    target: 'es2022',
    bundle: true,
    minify: true,
  });
}
