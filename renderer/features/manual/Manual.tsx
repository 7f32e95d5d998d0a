import { ArrowLeft } from 'lucide-react';
import { memo, type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import Markdown, { type Components } from 'react-markdown';
import rehypeSlug from 'rehype-slug';
import remarkGfm from 'remark-gfm';
import { Button } from '../../ui/controls/Button.tsx';
import { PAGES, type Page, PICTURES, type Place, placeOf } from './pages.ts';
import './manual.css';

/** Keeps a heading's id apart from those of the window. */
const ID_PREFIX = 'manual-';

const folded = (text: string): string => text.toLowerCase().replace(/[`*]/g, '').replace(/\s+/g, ' ').trim();

const Text = memo(function Text({ page, go }: { page: Page; go(place: Place): void }): ReactNode {
  const components: Components = {
    a({ href = '', children }) {
      const place = placeOf(href, page.path);
      // The window goes nowhere else, so any other address is only text.
      if (!PAGES.some(({ path }) => path === place.path)) return children;
      return (
        <a
          href={`#${place.path}`}
          onClick={(event) => {
            event.preventDefault();
            go(place);
          }}
        >
          {children}
        </a>
      );
    },
    img: ({ src = '', alt }) => <img src={PICTURES.get(placeOf(src, page.path).path)} alt={alt} />,
  };
  return (
    <Markdown remarkPlugins={[remarkGfm]} rehypePlugins={[[rehypeSlug, { prefix: ID_PREFIX }]]} components={components}>
      {page.text}
    </Markdown>
  );
});

export default function Manual(): ReactNode {
  const [visited, setVisited] = useState<Place[]>([{ path: PAGES[0].path, anchor: '' }]);
  const [search, setSearch] = useState('');
  const article = useRef<HTMLElement>(null);
  const [place] = visited;
  const wanted = folded(search);
  const found = PAGES.filter(({ text }) => folded(text).includes(wanted));
  const go = useCallback((next: Place): void => setVisited((before) => [next, ...before]), []);

  useEffect(() => {
    const blocks = [...(article.current?.querySelectorAll('h1, h2, h3, p, li, tr, pre') ?? [])];
    const hits = blocks.filter((block) => wanted && folded(block.textContent ?? '').includes(wanted));
    for (const block of blocks) block.classList.toggle('hit', hits.includes(block));
    const show = (): void =>
      (document.getElementById(ID_PREFIX + place.anchor) ?? hits[0] ?? blocks[0]).scrollIntoView();
    show();
    // A picture above takes its room only once it has come.
    for (const picture of article.current?.querySelectorAll('img') ?? []) picture.onload = show;
  }, [place, wanted]);

  return (
    <div className="manual">
      <div className="stack">
        <div className="row">
          <Button
            icon={ArrowLeft}
            hint="Back"
            disabled={visited.length === 1}
            onClick={() => setVisited(visited.slice(1))}
          />
          <input
            type="search"
            className="input grow"
            placeholder="Search"
            aria-label="Search the manual"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </div>
        <nav aria-label="Pages">
          {found.map(({ path, title }) => (
            <button
              key={path}
              type="button"
              aria-current={path === place.path}
              onClick={() => go({ path, anchor: '' })}
            >
              {title}
            </button>
          ))}
          {found.length === 0 && <p className="placeholder">No page has these words.</p>}
        </nav>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <article ref={article} tabIndex={0}>
        <Text page={PAGES.find(({ path }) => path === place.path) as Page} go={go} />
      </article>
    </div>
  );
}
