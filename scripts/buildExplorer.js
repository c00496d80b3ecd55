// Bundles explorer/ into dist/explorer/, with the licences of every package that went into it.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const out = join(root, 'dist', 'explorer');

rmSync(out, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    explorer: 'explorer/main.tsx',
    layout: 'explorer/drawing/layoutWorker.ts',
    'graphiql/graphiql': 'explorer/graphiql/main.ts',
  },
  outdir: out,
  bundle: true,
  minify: true,
  target: ['chrome123', 'firefox125', 'safari17.5'],
  define: { 'process.env.NODE_ENV': '"production"' },
  banner: { js: '/*! Licences of the bundled packages: licences.txt, beside the explorer. */' },
  plugins: [{ name: 'without-fonts', setup: withoutFonts }],
  metafile: true,
  logLevel: 'warning',
});
for (const file of ['index.html', 'icon.svg', 'graphiql/index.html']) {
  copyFileSync(join(root, 'explorer', file), join(out, file));
}
writeFileSync(
  join(out, 'licences.txt'),
  bundledPackages()
    .map(notice)
    .join(`\n\n${'-'.repeat(80)}\n\n`),
);

/** GraphiQL's stylesheet embeds two fonts without their licences. The system's fonts do as well. */
function withoutFonts(bundler) {
  bundler.onLoad({ filter: /node_modules.*\.css$/ }, ({ path }) => ({
    contents: readFileSync(path, 'utf8').replace(/@font-face\s*{[^}]*}/g, ''),
    loader: 'css',
  }));
}

function bundledPackages() {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return [...new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))].sort();
}

function notice(path) {
  const folder = join(root, path);
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const by = author ? `, by ${author.name ?? author}` : '';
  return [`${name} ${version} (${license ?? 'see below'})${by}`, ...texts].join('\n\n');
}
