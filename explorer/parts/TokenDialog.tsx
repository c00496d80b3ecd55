import { render } from 'preact';
import { checkToken, setToken } from '../api/client.js';
import { useAction } from '../state/useAction.js';
import { Dialog } from './Dialog.js';

let asking: Promise<boolean> | undefined;

/** Resolves to whether the user gave a token that the server accepts. Requests that are refused together share one dialog. */
export function askForToken(): Promise<boolean> {
  asking ??= new Promise((resolve) => {
    const host = document.body.appendChild(document.createElement('div'));
    const end = (token?: string) => {
      // A check that ends after the dialog was closed counts for nothing.
      if (!host.isConnected) return;
      render(null, host);
      host.remove();
      asking = undefined;
      if (token) setToken(token);
      resolve(Boolean(token));
    };
    render(<TokenDialog end={end} />, host);
  });
  return asking;
}

function TokenDialog({ end }: { end: (token?: string) => void }) {
  const checking = useAction();
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    const token = String(new FormData(event.target as HTMLFormElement).get('token')).trim();
    void checking.run(async () => {
      await checkToken(token);
      end(token);
    });
  }
  return (
    <Dialog title="Enter a token" onClose={() => end()}>
      <p class="hint">
        Whoever runs this server can give you one. It is kept until you sign out or close this tab, and is in no link
        you share.
      </p>
      <form class="stack" method="dialog" onSubmit={onSubmit}>
        <label class="field">
          Token
          <input name="token" type="password" autocomplete="off" required pattern="[ -~]+" title="Plain ASCII text" />
        </label>
        {checking.error && (
          <p class="failure" role="alert">
            {checking.error.message}
          </p>
        )}
        <footer>
          <button type="submit" class="primary">
            Continue
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
