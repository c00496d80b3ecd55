import { Failure } from '../parts/Failure.js';
import { useRefusal } from '../session/session.js';

export function NoGraph({ add }: { add: (how: 'upload' | 'link') => void }) {
  const [noUpload, noLink] = [useRefusal('STORE'), useRefusal('LINK')];
  const ways = [
    !noUpload && 'upload a file of edges',
    !noLink && 'search the nodes and relationships that are already in Neo4j',
  ].filter(Boolean);
  return (
    <>
      <h1>No graph yet</h1>
      {ways.length > 0 ? <p>You can {ways.join(', or ')}.</p> : <Failure error={noUpload} />}
      <div class="row">
        {!noUpload && (
          <button type="button" class="primary" onClick={() => add('upload')}>
            Upload files
          </button>
        )}
        {!noLink && (
          <button type="button" class={noUpload && 'primary'} onClick={() => add('link')}>
            Link Neo4j data
          </button>
        )}
      </div>
      {!noUpload && !noLink && (
        <p class="hint">
          To look around first, start the server with <code>firmtruss serve --example</code>.
        </p>
      )}
    </>
  );
}
