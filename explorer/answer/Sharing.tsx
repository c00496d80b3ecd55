import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Community, type ExportFormat, exportText, searchText } from '../api/search.js';
import type { Scene } from '../drawing/Scene.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { Menu } from '../parts/Menu.js';
import { useAction } from '../state/useAction.js';
import { formatView, type View } from '../state/view.js';

interface Props {
  view: View;
  /** The view's own answer, once it is there. */
  community: Community | undefined;
  scene: RefObject<Scene>;
}

export function Sharing({ view, community, scene }: Props) {
  const exporting = useAction();
  const [notice, setNotice] = useState('');
  const [uncopied, setUncopied] = useState<string>();
  useEffect(() => {
    const timer = notice ? setTimeout(() => setNotice(''), 2500) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);

  // Browsers give no clipboard to a page that came over plain HTTP from another machine.
  async function copy(text: string, what: string) {
    try {
      await navigator.clipboard.writeText(text);
      setNotice(`${what} copied`);
    } catch {
      setUncopied(text);
    }
  }

  const save = (ending: string, content: (id: string) => Promise<BlobPart | undefined>) => () =>
    exporting.run(async () => {
      const data = community && (await content(community.id));
      if (data) download(`${view.graph}-k${community.k}-lambda${community.lambda}.${ending}`, new Blob([data]));
    });
  const saveText = (ending: string, format: ExportFormat) => save(ending, (id) => exportText(id, format));
  // A shared view names the values that were chosen for it, since a later release may choose others.
  const pinned = community ? { ...view, k: community.k, lambda: community.lambda } : view;
  const query = searchText(pinned);

  return (
    <div class="row sharing">
      <Menu
        label={exporting.busy ? 'Exporting…' : 'Export'}
        disabled={!community}
        items={[
          ['CSV', 'A row for each edge', saveText('csv', 'CSV')],
          ['GraphML', 'For Gephi, igraph and NetworkX', saveText('graphml', 'GRAPHML')],
          ['Cytoscape JSON', 'For Cytoscape and Cytoscape.js', saveText('json', 'CYTOSCAPE_JSON')],
          ['PNG', 'The drawing as you see it', save('png', async () => scene.current?.image())],
        ]}
      />
      <Menu
        label="Share"
        items={[
          [
            'Copy link',
            'Opens this search, as you see it',
            () => copy(new URL(formatView(pinned), location.href).href, 'Link'),
          ],
          ['Copy GraphQL query', 'For your own code', () => copy(query, 'Query')],
          [
            'Open in GraphiQL',
            'To edit and run it',
            () => location.assign(`graphiql/#${new URLSearchParams({ query })}`),
          ],
        ]}
      />
      <p class="toast" role="status">
        {notice}
      </p>
      {uncopied && (
        <Dialog title="Copy this" onClose={() => setUncopied(undefined)}>
          <textarea
            readOnly
            rows={10}
            aria-label="Text to copy"
            value={uncopied}
            onFocus={(e) => e.currentTarget.select()}
          />
        </Dialog>
      )}
      {exporting.error && (
        <Dialog title="The export failed" onClose={exporting.forget}>
          <Failure error={exporting.error} />
        </Dialog>
      )}
    </div>
  );
}

function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
