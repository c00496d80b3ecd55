import { useContext } from 'preact/hooks';
import { hasToken, setToken } from '../api/client.js';
import type { Viewer } from '../api/viewer.js';
import { Menu } from '../parts/Menu.js';
import { askForToken } from '../parts/TokenDialog.js';
import { counted } from '../parts/words.js';
import { SessionContext } from './session.js';

const SETTINGS: Record<string, string> = { FIRMTRUSS_TOKEN: 'Main token', FIRMTRUSS_READ_TOKEN: 'Read token' };

/** Which token is in use, and the ways to change that. Nothing on a server without tokens. */
export function Account() {
  const { viewer } = useContext(SessionContext);
  if (!viewer?.tokenName || !hasToken()) return null;
  return (
    <Menu
      label={`${SETTINGS[viewer.tokenName] ?? viewer.tokenName} · ${rightsOf(viewer)}`}
      items={[
        ['Use another token', 'This one stays until the other is accepted', () => void askForToken()],
        ['Sign out', 'This tab forgets the token', () => setToken(null)],
      ]}
    />
  );
}

function rightsOf({ graphNames, MANAGE }: Viewer): string {
  return `${MANAGE ? 'reads' : 'edits'} ${graphNames ? counted(graphNames.length, 'graph') : 'all'}`;
}
