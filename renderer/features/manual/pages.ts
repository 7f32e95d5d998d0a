/** By their path in the project, such as `docs/findings.md`. */
function byProjectPath(files: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(files).map(([path, value]) => [path.replace(/^(\.\.\/)+/, ''), value]));
}

const TEXTS = byProjectPath(
  import.meta.glob(['../../../docs/*.md', '../../../README.md', '../../../THIRD-PARTY-NOTICES.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

export const PICTURES = byProjectPath(
  import.meta.glob('../../../docs/images/*', { query: '?url', import: 'default', eager: true }),
);

export interface Page {
  path: string;
  title: string;
  text: string;
}

export interface Place {
  path: string;
  anchor: string;
}

/** Where a link or a picture on this page leads, in the project. */
export function placeOf(address: string, from: string): Place {
  const { pathname, hash } = new URL(address, `file:///${from}`);
  return { path: decodeURIComponent(pathname.slice(1)), anchor: decodeURIComponent(hash.slice(1)) };
}

const readme = TEXTS.get('README.md') ?? '';
const contents = [...readme.slice(readme.indexOf('\n## Manual')).matchAll(/\]\((docs\/[^)#]+)/g)].map(
  ([, path]) => path,
);

/** As in the README's table of contents. `methods-ecg.md`, which is not there, follows `methods.md`. */
function rankOf(path: string): number {
  if (contents.includes(path)) return contents.indexOf(path);
  const parent = contents.findIndex((listed) => path.startsWith(listed.replace('.md', '-')));
  return parent < 0 ? contents.length : parent + 0.5;
}

export const PAGES: Page[] = [...TEXTS]
  .filter(([path]) => path !== 'README.md')
  .sort(([a], [b]) => rankOf(a) - rankOf(b))
  .map(([path, text]) => ({ path, text, title: /^# (.+)/m.exec(text)?.[1].replaceAll('`', '') ?? path }));
