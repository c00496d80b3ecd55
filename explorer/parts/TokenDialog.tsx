import { render } from 'preact';
import { authorization, keepToken } from '../api/client.js';
import { Dialog } from './Dialog.js';

let asking: Promise<boolean> | undefined;

/** Resolves to whether the user gave a token. Requests that are refused together share one dialog. */
export function askForToken(wasRefused = false): Promise<boolean> {
  asking ??= new Promise((resolve) => {
    const host = document.body.appendChild(document.createElement('div'));
    const end = (token?: string) => {
      if (token) keepToken(token);
      render(null, host);
      host.remove();
      asking = undefined;
      resolve(Boolean(token));
    };
    render(<TokenDialog isWrong={wasRefused && 'authorization' in authorization()} end={end} />, host);
  });
  return asking;
}

function TokenDialog({ isWrong, end }: { isWrong: boolean; end: (token?: string) => void }) {
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    end(String(new FormData(event.target as HTMLFormElement).get('token')).trim());
  }
  return (
    <Dialog title="Enter the server’s token" onClose={() => end()}>
      <form class="stack" method="dialog" onSubmit={onSubmit}>
        <p class="hint">
          Whoever runs this server has it. It is kept until you close this tab, and is in no link you share.
        </p>
        {isWrong && (
          <p class="failure" role="alert">
            The server did not accept that token.
          </p>
        )}
        <label class="field">
          Token
          <input name="token" type="password" autocomplete="off" required pattern="[ -~]+" title="Plain ASCII text" />
        </label>
        <footer>
          <button type="submit" class="primary">
            Continue
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
