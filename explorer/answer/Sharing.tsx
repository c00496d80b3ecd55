import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Saved } from '../api/saved.js';
import { type ExportFormat, exportText, searchText } from '../api/search.js';
import type { Colours } from '../drawing/colours.js';
import { meaningOf, partOf, usedLayers, usedMarks } from '../drawing/legend.js';
import type { Lines } from '../drawing/lines.js';
import type { Scene } from '../drawing/Scene.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { Menu } from '../parts/Menu.js';
import { formatView } from '../state/fragment.js';
import { useAction } from '../state/useAction.js';
import type { AnswerLoad } from '../state/useAnswer.js';
import type { Load } from '../state/useLoad.js';
import { pinned, type View } from '../state/view.js';
import { answerName, searchDetails } from './describe.js';
import { SaveDialog } from './SaveDialog.js';

interface Props {
  view: View;
  answer: AnswerLoad;
  lines: Lines | undefined;
  colours: Colours;
  scene: RefObject<Scene>;
  saved: Load<Saved[]>;
}

/** The ways to keep an answer: in Neo4j, as a file, or as a link or a query. */
export function Sharing({ view: given, answer, lines, colours, scene, saved }: Props) {
  const picture = answer.value?.picture;
  const view = pinned(given, picture?.found.exact);
  const [isSaving, setSaving] = useState(false);
  useEffect(() => {
    if (!picture) setSaving(false);
  }, [picture]);
  const saving = useAction();
  const exporting = useAction();
  const [notice, setNotice] = useState('');
  const [uncopied, setUncopied] = useState<string>();
  useEffect(() => {
    const timer = notice ? setTimeout(() => setNotice(''), 4000) : undefined;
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

  const name = view.kind === 'group' ? `${view.graph}-group` : `${view.graph}-k${view.k}-lambda${view.lambda}`;
  const saveText = (ending: string, format: ExportFormat) => () =>
    exporting.run(async () => {
      const { id, text } = await exportText(view, format).catch((error) => {
        answer.reload();
        throw error;
      });
      download(`${name}.${ending}`, new Blob([text]));
      if (id === picture?.found.id) return;
      answer.reload();
      setNotice('The graph had changed, so the file has the newer answer');
    });
  const saveImage = () =>
    exporting.run(async () => {
      if (!picture || !lines || !scene.current) return;
      const part = partOf(picture, lines);
      const legend = {
        title: answerName(view, picture),
        details: searchDetails(view, picture),
        marks: usedMarks(picture),
        layers: usedLayers(lines, colours),
        caption: `${meaningOf(picture, lines)}${part ? ` Only a part is drawn: ${part}.` : ''}`,
      };
      download(`${name}.png`, await scene.current.image(legend));
    });
  function onSaved() {
    setSaving(false);
    setNotice('Saved');
    saved.reload();
    if (view.saved) answer.reload();
  }
  const query = searchText(view);

  return (
    <div class="row sharing">
      <button
        type="button"
        disabled={!picture}
        onClick={() => {
          setSaving(true);
          saved.reload();
        }}
      >
        {saving.busy ? 'Saving…' : 'Save'}
      </button>
      <Menu
        label={exporting.busy ? 'Exporting…' : 'Export'}
        disabled={!picture}
        items={[
          ['CSV', 'A row for each edge', saveText('csv', 'CSV')],
          ['GraphML', 'For Gephi, igraph and NetworkX', saveText('graphml', 'GRAPHML')],
          ['Cytoscape JSON', 'For Cytoscape and Cytoscape.js', saveText('json', 'CYTOSCAPE_JSON')],
          ['PNG', 'The drawing as you see it, with a legend', saveImage],
        ]}
      />
      <Menu
        label="Share"
        items={[
          [
            'Copy link',
            'Opens this search, as you see it',
            () => copy(new URL(formatView(view), location.href).href, 'Link'),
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
      {isSaving && picture && (
        <SaveDialog
          view={view}
          picture={picture}
          saved={saved.value ?? []}
          saving={saving}
          onSaved={onSaved}
          onOutdated={answer.reload}
          onClose={() => {
            setSaving(false);
            saving.forget();
          }}
        />
      )}
      {!isSaving && saving.error && (
        <Dialog title="Saving failed" onClose={saving.forget}>
          <Failure error={saving.error} />
        </Dialog>
      )}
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
